"""The rules about hours: drivers' shifts, pumps' jobs and rush hours."""
