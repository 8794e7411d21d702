"""Tables, charts and printable sheets of the tanker fleet."""
