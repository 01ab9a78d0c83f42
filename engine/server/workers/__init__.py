"""The pool of search processes. Private."""
