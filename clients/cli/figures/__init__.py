"""Draws a search for those who are learning it, as text and as SVG."""
