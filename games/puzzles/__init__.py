"""The built-in puzzles. Private."""
