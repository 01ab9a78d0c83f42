"""What any game that is an ordinary Python class gets: a notation, and checks on it. Private."""
