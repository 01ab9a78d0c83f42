"""Pages for a browser. Private."""
