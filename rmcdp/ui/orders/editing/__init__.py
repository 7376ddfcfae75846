"""Tables and boxes that lose no edit."""
