"""From a table's rows to checked orders."""
