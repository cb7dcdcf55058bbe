"""Labeling, and branch and bound."""
