"""The cross-dock network's tables and charts."""
