"""What is remembered of each site."""
