"""Connections, sessions, request handlers and HTTP. Private."""
