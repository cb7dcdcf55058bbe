"""Domains, roots and views, the trail and the queue. Knows nothing of Prolog terms."""
