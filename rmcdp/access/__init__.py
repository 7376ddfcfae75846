"""Who may see what over the network: the office password, and a link to each plant's next loads."""
