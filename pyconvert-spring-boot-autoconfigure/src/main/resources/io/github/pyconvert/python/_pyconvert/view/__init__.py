"""What live views ask of their objects."""
