"""A module for each question, which declares a `Question`."""
