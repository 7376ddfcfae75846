"""The tab that imports a sheet."""
