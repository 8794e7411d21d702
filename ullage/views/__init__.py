"""Tables and charts, the same for the terminal, the app and reports. One subpackage a system."""
