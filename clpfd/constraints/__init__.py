"""One propagator a file, and the way from expressions to propagators."""
