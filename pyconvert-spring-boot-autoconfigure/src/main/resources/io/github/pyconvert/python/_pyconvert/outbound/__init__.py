"""What the writer of outbound values needs."""
