"""Terms, and their reading and writing."""
