"""Readers and constructors for the built-in rules, by family."""
