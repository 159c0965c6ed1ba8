"""What lets Python code run on a pool of threads as it would on one."""
