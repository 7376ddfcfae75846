"""The dashboard: a folder for each page, `widgets` for what they share, and the frame around them."""
