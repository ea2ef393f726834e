"""Files in, parsed rows out."""
