"""Searches for the cheapest path to a goal."""
