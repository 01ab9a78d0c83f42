"""The bot library, which imports only the protocol. Private."""
