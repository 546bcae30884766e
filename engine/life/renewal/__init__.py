"""Items that are replaced: when to change them, and how many spares to hold."""
