"""From a game and a budget to a move or a solution: specs, levels, searches. Private."""
