"""The search algorithms. None knows a particular game. Private."""
