"""Changed versions of a day, solved so that they can be compared with it."""
