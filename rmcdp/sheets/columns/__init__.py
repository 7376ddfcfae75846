"""Where a table's headings are, and which column holds what."""
