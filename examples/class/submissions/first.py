"""Plays the first legal move."""


def choose(state):
    return state.legal[0]
