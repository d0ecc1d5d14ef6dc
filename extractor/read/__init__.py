"""From a file's bytes to its lines. The format is told by content, and its library is loaded only when needed."""

from extractor.read.files import load_file
from extractor.read.formats import read_source
from extractor.read.markup import has_markup
from extractor.read.source import Ending, Line, Source

__all__ = ["Ending", "Line", "Source", "has_markup", "load_file", "read_source"]
