"""The profile: which fund this is, of what type and date, and who its parties are."""

from extractor.extract.profile.reading import read_profile

__all__ = ["read_profile"]
