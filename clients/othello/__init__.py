"""Our engine as Othello interfaces know it: over NBoard's protocol, or over GTP. Private."""
