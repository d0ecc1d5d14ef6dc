"""`Library`: all the calls on one SQLite file."""

from extractor.api.aliases import AliasCalls
from extractor.api.annotation import AnnotationCalls
from extractor.api.calendar import CalendarCalls
from extractor.api.drafts import DraftCalls
from extractor.api.graph import GraphCalls
from extractor.api.reconciling import ReconcilingCalls
from extractor.api.related import RelatedCalls
from extractor.api.reviews import ReviewCalls
from extractor.api.supervision import SupervisionCalls


class Library(
    SupervisionCalls,
    RelatedCalls,
    ReviewCalls,
    ReconcilingCalls,
    AnnotationCalls,
    GraphCalls,
    CalendarCalls,
    DraftCalls,
    AliasCalls,
):
    """A library of custody agreements. Use it in a `with` block, or `close` it."""
