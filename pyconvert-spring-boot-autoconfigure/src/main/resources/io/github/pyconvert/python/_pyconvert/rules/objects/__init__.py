"""Readers for values that become classes of the application."""
