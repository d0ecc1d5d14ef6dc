"""Deadlines, with their triggers and the duties that they belong to."""
