"""Turns deadlines into dates."""
