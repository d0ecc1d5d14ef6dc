"""Limits, with what they measure, what qualifies them and what follows a breach."""
