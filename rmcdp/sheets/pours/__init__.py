"""From rows to pours: tickets, charges, repeated rows, mixes in turn and pumps."""
