"""Day files, order sheets, saved days and printed papers."""
