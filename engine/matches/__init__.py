"""The referee, ratings, and records and files of games. Private."""
