"""The casts."""
