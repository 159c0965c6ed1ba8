"""What the tables of every library share."""
