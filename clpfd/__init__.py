"""A Prolog with finite-domain constraints that solves functional constraints by substitution."""

__version__ = "0.1.0"

__all__ = ["__version__"]
