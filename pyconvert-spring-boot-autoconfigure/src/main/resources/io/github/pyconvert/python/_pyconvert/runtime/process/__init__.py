"""Python in a process of its own."""
