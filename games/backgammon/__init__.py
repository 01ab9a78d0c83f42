"""Backgammon, without the cube. Private."""
