"""The SQLite library: its format, writing, queries, search and reviews."""
