"""Compiles users' plain Python, with Python's own meaning or not at all. Private.

The translator goes through a function's syntax with what is known beforehand (`self`, the module's
constants) filled in, and writes LLVM's intermediate code. Wherever machine code cannot give what
Python would, be it an exception or a huge number, it stops with the number of that place.
"""
