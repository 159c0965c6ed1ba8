"""Constructors for values that come from Java."""
