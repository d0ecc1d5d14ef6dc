"""Measures accuracy and speed. Run from a checkout; see README.md here."""
