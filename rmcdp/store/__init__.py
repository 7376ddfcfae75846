"""The data folder: what is kept of each day, how it is written, and the migrations of older formats."""
