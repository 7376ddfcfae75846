"""Days with one plant, alike trucks and no standing, for which a dynamic programme can prove the best plan."""
