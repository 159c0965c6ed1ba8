"""What the choice of inbound rules needs."""
