"""Running tournaments. Private: use it through `plyground match` and `plyground tournament`."""
