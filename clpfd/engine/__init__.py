"""Clauses, head matching, the solve loop, modules and tabling."""
