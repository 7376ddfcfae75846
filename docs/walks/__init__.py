"""The steps of the guide, as docs/screenshots.py follows them."""
