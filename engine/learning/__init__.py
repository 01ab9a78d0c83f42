"""Networks and trainers. None knows a particular game. Private."""
