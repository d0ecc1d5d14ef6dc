"""Fees, with their rates, bases and times of payment."""
