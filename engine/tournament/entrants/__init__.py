"""Those who play in a tournament, and their processes. Private."""
