"""Builtins on atoms, strings, characters and grammar rules."""
