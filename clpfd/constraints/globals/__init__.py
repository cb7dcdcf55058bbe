"""The global constraints, one a file, and the graphs and spans that they share."""
