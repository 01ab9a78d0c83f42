"""Accounts, offers, live matches and ratings. Private."""
