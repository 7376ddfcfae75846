"""Travel times from positions: estimated, or from a router."""
