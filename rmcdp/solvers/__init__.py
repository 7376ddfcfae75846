"""One module or folder for each solver; `api.solve` is the way in."""
