"""Othello. Private."""
