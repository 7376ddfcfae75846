"""The order book across days: what each day needs, and changes that reach several days."""
