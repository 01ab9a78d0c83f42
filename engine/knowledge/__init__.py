"""What the engine knows about each game beyond its rules: a module or folder a game. Private."""
