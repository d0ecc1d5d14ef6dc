"""Characters and numerals: the normalised view that all matching runs on."""
