"""From runs to rows. PDFium's own lines serve, but for rows that it got out of order."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from extractor.read.marking import marked
from extractor.read.pdf.boxes import Box, group_rows, merge
from extractor.read.pdf.text_layer import Run

LARGE = 2.5
_BLANKS = "_＿"


@dataclass(slots=True)
class _Piece(Box):
    """Runs that follow each other both in the file and along a row."""

    runs: list[Run] = field(default_factory=list)
    is_loose: bool = False


def rows_of(boxes: Iterable[Box], overprinted: list[str]) -> list[Box]:
    """Of runs, or of what OCR found. The words of a row with characters on top of others go to `overprinted`."""
    pieces = _pieces(boxes)
    # Very large type forms rows of its own, since a level watermark lies across the text.
    large = LARGE * median([piece.height for piece in pieces] or [0])
    rows = [
        _row(row, overprinted)
        for is_large in (False, True)
        for row in group_rows(piece for piece in pieces if (piece.height > large) == is_large)
    ]
    return sorted(rows, key=lambda row: row.middle)


def _pieces(boxes: Iterable[Box]) -> list[_Piece]:
    pieces: list[_Piece] = []
    lines: list[list[Run]] = []
    for box in boxes:
        if not isinstance(box, Run):
            pieces.append(_Piece(box.text, box.left, box.top, box.right, box.bottom, box.ocr))
        elif lines and _space_between(lines[-1][-1], box) is not None and not _is_overprinted(lines[-1][-1], box):
            lines[-1].append(box)
        else:
            lines.append([box])
    return pieces + [piece for line in lines for piece in _line_pieces(line)]


def _line_pieces(line: list[Run]) -> list[_Piece]:
    """The line as one piece or, where it does not run along one row in one size, as a piece for each run."""
    first, last = line[0], line[-1]
    smaller, larger = (first, last) if first.height < last.height else (last, first)
    is_one_row = abs(first.middle - last.middle) <= larger.height and first.left <= last.right
    if is_one_row and larger.height <= LARGE * smaller.height:
        return [_Piece("", first.left, larger.top, last.right, larger.bottom, runs=line)]
    return [_Piece("", run.left, run.top, run.right, run.bottom, runs=[run], is_loose=True) for run in line]


def _is_overprinted(before: Run, after: Run) -> bool:
    # Punctuation is set closer by up to half its width.
    step = min(max(after.width / len(after.text), 0.4 * before.height), before.height)
    return after.left < before.right - 0.6 * step and _are_level(before, after)


def _are_level(one: Run, other: Run) -> bool:
    return abs(one.baseline - other.baseline) < 0.35 * min(one.height, other.height)


def _space_between(before: Run, after: Run) -> str | None:
    """What the file has between two runs, if the one follows the other on a line."""
    if before.layer is not after.layer or not before.characters or before.characters.stop > after.characters.start:
        return None
    between = before.layer.text[before.characters.stop : after.characters.start]
    return None if between.strip() or "\n" in between else between


def _row(pieces: list[_Piece], overprinted: list[str]) -> Box:
    if not all(piece.runs for piece in pieces):
        for piece in pieces:
            piece.text = piece.text or _text(piece.runs, _space_in_file)
        return merge(pieces, " ")
    runs = [run for piece in pieces for run in piece.runs]
    is_loose = any(
        after.left < before.right - 0.3 * before.height or before.is_loose or after.is_loose
        for before, after in pairwise(pieces)
    )
    if is_loose:
        runs = _interleaved(runs, overprinted)
    row = merge(pieces, "")
    row.text, row.ocr = _text(runs, _space_on_page if is_loose else _space_in_file), any(run.ocr for run in runs)
    return row


def _space_in_file(before: Run, after: Run) -> str:
    space = _space_between(before, after)
    return " " * (after.left - before.right > 0.2 * after.height) if space is None else space


def _space_on_page(before: Run, after: Run) -> str:
    """PDFium's own spaces mean little where it has lost the order."""
    is_meant = before.layer.text.startswith(" ", before.characters.stop) or (before.text + after.text).isdigit()
    return " " * (is_meant and after.left - before.right > 0.2 * after.height)


def _text(runs: Sequence[Run], space_of: Callable[[Run, Run], str]) -> str:
    parts = [marked(runs[0].mark, runs[0].text)]
    for before, run in pairwise(runs):
        space = space_of(before, run)
        if run.mark:
            parts += marked(run.mark if run.mark is before.mark else None, space), marked(run.mark, run.text)
        else:
            parts += space, run.text
    return "".join(parts)


def _interleaved(runs: list[Run], overprinted: list[str]) -> list[Run]:
    """Orders a row by character, and keeps one of each that was overprinted to look bold."""
    kept: list[Run] = []
    clashes = ""
    for each in sorted((each for run in runs for each in run.split()), key=lambda each: each.left):
        last = kept[-1] if kept else None
        if last and last.text == each.text and each.left - last.left < 0.4 * each.width:
            continue
        if last and each.left < last.right - 0.2 * min(each.width, last.width):
            # A blank's underscores lie beneath what was filled in.
            if each.text in _BLANKS:
                continue
            if last.text in _BLANKS:
                kept.pop()
            elif _clash(last, each):
                clashes += last.text + each.text
        kept.append(each)
    if clashes:
        overprinted.append(clashes)
    return kept


def _clash(one: Run, other: Run) -> bool:
    is_covered = one.right - other.left > 0.6 * min(one.width, other.width)
    words = one.text + other.text
    return (
        _are_level(one, other)
        and is_covered
        and not (one.mark or other.mark)
        and all(c.isalnum() or c in "/%-—" for c in words)
    )
