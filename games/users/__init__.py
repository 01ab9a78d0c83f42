"""Users' files of games and evaluations: loading them, and telling what is wrong. Private."""
