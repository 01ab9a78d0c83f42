"""The full-screen terminal client. Private: use it through `plyground play`."""
