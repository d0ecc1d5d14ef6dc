"""A Word document's comments and tracked changes."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from extractor.model import Markup
from extractor.read.source import MarkedText, visible
from extractor.read.word.package import Element, Package, attribute, children, name_of, outermost
from extractor.read.word.runs import characters_of
from extractor.read.word.tape import DELETIONS, INSERTIONS, STORIES, Piece, Tape

_TO_THE_MINUTE = re.compile(r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d)?")
# What Word and LibreOffice write where they know no date.
_NO_DATE = ("0000", "1900", "1970")
_REVISIONS = tuple(f"{{*}}{name}" for name in (*INSERTIONS, *DELETIONS))


def holds_markup(package: Package) -> bool:
    parts = (part for kind in STORIES if (part := package.part(kind)) is not None)
    return bool(children(package.part("comments"), "comment")) or any(
        next(part.iter(*_REVISIONS), None) is not None for part in parts
    )


def marked_text(package: Package) -> MarkedText | None:
    if not holds_markup(package):
        return None
    tape = Tape(package)
    return MarkedText(tape.text, (*_changes(tape), *_comments(package, tape)))


def _changes(tape: Tape) -> Iterator[Markup]:
    for kind, group in groupby(tape.pieces, _change_of):
        if kind is not None:
            pieces = list(group)
            text, start = "".join(piece.text for piece in pieces), pieces[0].start
            yield replace(kind, text=text, start=start, end=start + len(text) * (kind.kind == "insertion"))


def _change_of(piece: Piece) -> Markup | None:
    """Without its words and place, so that it is the same for neighbours that make one change."""
    inserted, deleted = piece.setting.inserted, piece.setting.deleted
    revision = inserted if deleted is None else deleted
    if revision is None:
        return None
    return Markup(
        id=0,
        kind="insertion" if deleted is None else "deletion",
        author=_author(revision),
        date=_date(revision),
        text="",
        clause=None,
        start=0,
        end=0,
        moved=name_of(revision).startswith("move"),
        inserted_by=None if inserted is None or deleted is None else _author(inserted),
    )


def _comments(package: Package, tape: Tape) -> Iterator[Markup]:
    """Word keeps replies and what is resolved in another part, by the id of each comment's last paragraph."""
    comments = children(package.part("comments"), "comment")
    more = {attribute(each, "paraId"): each for each in children(package.part("commentsExtended"), "commentEx")}
    keys = [[key for each in outermost(comment, "p") if (key := attribute(each, "paraId"))] for comment in comments]
    ids = {key: number for number, own in enumerate(keys, 1) for key in own}
    for number, (comment, own) in enumerate(zip(comments, keys, strict=True), 1):
        extended = next((more[key] for key in reversed(own) if key in more), None)
        start, end = tape.comment_spans.get(attribute(comment, "id"), (0, 0))
        yield Markup(
            id=number,
            kind="comment",
            author=_author(comment),
            date=_date(comment),
            text="\n".join(map(_words, outermost(comment, "p"))).strip(),
            clause=None,
            start=start,
            end=end,
            reply_to=ids.get(attribute(extended, "paraIdParent") or ""),
            resolved=attribute(extended, "done") in ("1", "true", "on"),
        )


def _words(paragraph: Element) -> str:
    return "".join(characters_of(each, name_of(each)) or "" for run in outermost(paragraph, "r") for each in run)


def _author(element: Element) -> str:
    return visible(attribute(element, "author") or "").strip()


def _date(element: Element) -> str | None:
    """Word writes its user's own time, although it ends it in Z."""
    match = _TO_THE_MINUTE.match(attribute(element, "date") or attribute(element, "createdate") or "")
    return match[0] if match and not match[0].startswith(_NO_DATE) else None
