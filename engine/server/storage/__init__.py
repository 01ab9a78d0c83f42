"""The database, and group commit. Private."""
