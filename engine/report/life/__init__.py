"""The parts of the section on life records."""
