"""Readers of text as people type and save it: files, tables and numbers. Private."""
