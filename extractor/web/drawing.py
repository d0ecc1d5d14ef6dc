"""Has PDF pages drawn in processes of their own, since one page can keep PDFium busy for minutes."""

import asyncio
import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import cache
from typing import Any, TypeVar

from extractor.api.workers import TimeLimitError, Workers
from extractor.errors import DocumentError
from extractor.model import Clause
from extractor.web.pdf_pages import BoxedPage, Span, boxed_page, page_picture
from extractor.web.visit import RefusalError

T = TypeVar("T")

SECONDS = 10.0
"""The time that a page is given, unless the setting `page_seconds` gives another."""
_PROCESSES = 2
_PICTURES_KEPT = 32
_pictures: OrderedDict[tuple[bytes, int], Future[Any]] = OrderedDict()
_pictures_lock = threading.Lock()


class Original:
    """A stored PDF. A page that cannot be drawn raises a `RefusalError` that says why."""

    def __init__(self, pdf: bytes, seconds: float) -> None:
        self._pdf, self._seconds, self._digest = pdf, seconds, hashlib.sha256(pdf).digest()

    async def picture(self, number: int) -> bytes:
        """All who ask for a page at once share one drawing, and the last few are kept."""
        key = self._digest, number
        with _pictures_lock:
            job = _pictures.pop(key, None)
            if job is None or _has_failed(job):
                job = self._submit(page_picture, number)
            _pictures[key] = job
            while len(_pictures) > _PICTURES_KEPT:
                _pictures.popitem(last=False)
        picture: bytes = await self._result(job, number)
        return picture

    async def boxed(self, number: int, clauses: Sequence[Clause], path: str, sentence: Span, focus: Span) -> BoxedPage:
        """The picture is drawn first, since a browser shows no message for an image that fails."""
        await self.picture(number)
        on_page = [clause for clause in clauses if any(place.page == number for place in clause.places)]
        return await self._result(self._submit(boxed_page, number, on_page, path, sentence, focus), number)

    def _submit(
        self, function: Callable[..., T | None], number: int, *more: object
    ) -> Future[T | DocumentError | None]:
        return _workers().submit(f"page {number}", self._seconds, function, self._pdf, number, *more)

    async def _result(self, job: Future[T | DocumentError | None], number: int) -> T:
        # Unlike awaiting it, this leaves the job to the others if one request is cancelled.
        await asyncio.wait([asyncio.wrap_future(job)])
        if job.cancelled():
            raise RefusalError("page_not_drawn", 500, number=number)
        result = job.result()
        if result is None:
            raise RefusalError("no_such_pdf_page", 404, number=number)
        if isinstance(result, TimeLimitError):
            raise RefusalError("page_too_slow", 503, number=number, seconds=f"{self._seconds:g}")
        if isinstance(result, DocumentError):
            raise RefusalError("page_not_drawn", 500, number=number)
        return result


def stop() -> None:
    """Ends what is being drawn, which the server would wait for."""
    _workers().__exit__()
    _workers.cache_clear()


@cache
def _workers() -> Workers:
    return Workers(_PROCESSES)


def _has_failed(job: Future[Any]) -> bool:
    return job.done() and (job.cancelled() or job.exception() is not None or isinstance(job.result(), DocumentError))
