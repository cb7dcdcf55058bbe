"""The engine of long searches: constraints as flat arrays of machine integers, with learning or without."""
