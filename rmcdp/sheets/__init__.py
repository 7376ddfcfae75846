"""Order sheets: spreadsheets and pasted text in, orders out."""
