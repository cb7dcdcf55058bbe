"""The predicates of library(clpfd)."""
