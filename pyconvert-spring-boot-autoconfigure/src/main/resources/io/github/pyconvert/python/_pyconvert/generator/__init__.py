"""Reads what modules declare, for the generator of Java sources."""
