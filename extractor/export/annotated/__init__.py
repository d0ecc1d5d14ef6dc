"""A document's own file, with our comments and proposed wording in it."""

from extractor.export.annotated.files import AnnotatedFile, annotated_file

__all__ = ["AnnotatedFile", "annotated_file"]
