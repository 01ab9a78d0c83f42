"""Files of games: our records, and games as other programs and people keep them. Private."""
