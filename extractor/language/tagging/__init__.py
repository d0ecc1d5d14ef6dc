"""The spaCy pipeline: words, figures and sentences, as spans."""
