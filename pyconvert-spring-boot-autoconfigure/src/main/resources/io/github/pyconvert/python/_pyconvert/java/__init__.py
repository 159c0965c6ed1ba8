"""Java objects as Python sees them."""
