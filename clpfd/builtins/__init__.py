"""The predicates written in Python, by topic."""

# One module a line, in the order of the manual. Each has a `TOPIC`.
TOPICS = ("control",)
