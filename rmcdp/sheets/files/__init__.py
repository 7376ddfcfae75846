"""From the bytes of a workbook or a text file to tables."""
