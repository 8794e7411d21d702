"""Tables and charts of the tank farm."""
