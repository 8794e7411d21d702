"""Tables and charts of the gas network."""
