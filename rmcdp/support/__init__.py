"""Looking after an installation: backups, its version and reports of errors."""
