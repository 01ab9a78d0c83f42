"""Records of what a search did, taken by watching it run as plain Python."""
