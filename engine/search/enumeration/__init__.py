"""Solves a game by listing every position that can arise, and working back from the ends.

It runs in Python. Long work is written as generators, which yield wherever it may be paused.
"""
