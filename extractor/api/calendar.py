"""Due dates and the calendar."""

from extractor.api.core import LibraryCore


class CalendarCalls(LibraryCore):
    pass
