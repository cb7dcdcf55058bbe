"""The exit statuses other than 0 for success and 1 for failure."""

ERROR = 2
INTERRUPTED = 130
