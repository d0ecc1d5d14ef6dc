"""Composes a limit's formula from its words."""
