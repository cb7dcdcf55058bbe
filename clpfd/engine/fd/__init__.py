"""Between Prolog terms and the store: expressions in, residual goals out."""
