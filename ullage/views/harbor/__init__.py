"""Tables and charts of the yacht harbor."""
