"""Arrays of every protocol."""
