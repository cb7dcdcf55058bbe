"""Builtins that read and write."""
