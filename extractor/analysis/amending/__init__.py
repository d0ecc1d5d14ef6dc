"""Works supplements into the text that they amend, and reads that again, so that each fact is read in its place."""
