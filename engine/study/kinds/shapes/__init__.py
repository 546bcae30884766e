"""The shapes, other than its own, in which files hold each kind of table."""
