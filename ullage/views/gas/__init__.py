"""Tables and charts of the gas plant."""
