"""What holds only inside a JVM."""
