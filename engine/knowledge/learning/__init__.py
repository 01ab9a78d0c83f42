"""What the games that learn have in common."""
