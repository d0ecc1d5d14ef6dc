"""Reads the answers to standard questions that have no figure."""
