"""Non-linear functions: each operation with its pruning, and the propagator that applies it."""
