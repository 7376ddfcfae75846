"""The forms that record what has changed."""
