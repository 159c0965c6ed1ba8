"""Many values in one crossing."""
