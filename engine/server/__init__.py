"""The WebSocket server. Private: use it through `plyground serve`."""
