"""The predicates written in Python, by topic."""
