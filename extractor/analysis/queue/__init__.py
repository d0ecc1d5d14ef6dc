"""The one queue of what needs a person in a text, with what has been decided."""

from extractor.analysis.queue.assembly import Sources, queue_of
from extractor.analysis.queue.model import Point, Queue, Reason, Request

__all__ = ["Point", "Queue", "Reason", "Request", "Sources", "queue_of"]
