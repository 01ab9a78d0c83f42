"""Chinese Checkers. Private."""
