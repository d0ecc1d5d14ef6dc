"""A table of amendments (修改对照表). Its cells are kept apart, each under a label, since only one of them binds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from extractor.read.marking import MARKED, Mark, unmarked
from extractor.read.source import CELL_SEPARATOR, Ending, Line
from extractor.text.normalise import normalise
from extractor.vocabulary import shape, words

Row = Sequence[list[Line]]
"""The lines in each column. A cell that spans several columns stands in the first."""

ROLES = ("place", "before", "after", "reason")
LABELS = dict(
    zip(
        ROLES,
        (words(name)[0] for name in ("place_column", "before_column", "after_column", "reason_column")),
        strict=True,
    )
)
_HEADING = shape(
    r"(?P<number>{number_column})|(?P<place>{place_column})|(?P<reason>{reason_column})"
    r"|(?P<before>{before_column})|(?P<after>{after_column})",
    "修改前",
)
_SUBHEADING = shape(r"{place_column}|{plain_column}|", "内容")
_MOST_TITLE_ROWS = 2


def amendment_lines(rows: Sequence[Row]) -> list[Line]:
    """Nothing, unless the table has a column for the words before and one for the words after."""
    top = next((index for index, row in enumerate(rows[: _MOST_TITLE_ROWS + 1]) if _roles(row)), None)
    if top is None:
        return []
    lines: list[Line] = []
    roles: list[str] = []
    count = 0
    for index, row in enumerate(rows):
        filled = [cell for cell in row if cell]
        if index >= top and (headed := _roles(row)):
            roles = headed
        elif index == top + 1 and all(_SUBHEADING.fullmatch(_words(cell)) for cell in row):
            roles = _under_subheadings(roles, row)
        elif index > top and len(row) == len(roles) and _says_a_change(row, roles):
            count += 1
            lines += (replace(line, amendment_row=count) for line in _labelled(row, roles))
            continue
        if filled:
            text = CELL_SEPARATOR.join(" ".join(line.text for line in cell) for cell in filled)
            lines.append(replace(filled[0][0], text=text, ending=Ending.SHORT, amendment_row=0))
    return lines


def _words(cell: list[Line]) -> str:
    return normalise(unmarked("".join(line.text for line in cell)))


def _roles(row: Row) -> list[str]:
    """A column with no heading of its own goes with the one before it."""
    roles: list[str] = []
    for cell in row:
        text = _words(cell)
        match = _HEADING.fullmatch(text.partition("(")[0]) if len(text) < 90 else None
        unknown = "reason" if "after" in roles else "place"
        roles.append(match.lastgroup or "" if match else roles[-1] if roles and not text else unknown)
    return roles if {"before", "after"} <= set(roles) else []


def _under_subheadings(roles: list[str], row: Row) -> list[str]:
    """Each side can have a column for its own numbers. The old ones say where."""
    are_places = [(match := _HEADING.fullmatch(_words(cell))) and match.lastgroup == "place" for cell in row]
    return [
        ("place" if role == "before" else "number") if is_place and roles.count(role) > 1 else role
        for role, is_place in zip(roles, are_places, strict=False)
    ]


def _says_a_change(row: Row, roles: list[str]) -> bool:
    """A row that spans the table heads a part of it."""
    return any(cell and role in ("before", "after") for cell, role in zip(row, roles, strict=True)) and (
        any(row[1:]) or not _is_one_short_line(row[0])
    )


def _is_one_short_line(cell: list[Line]) -> bool:
    return len(cell) == 1 and not _words(cell).endswith(("。", ";"))


def _labelled(row: Row, roles: list[str]) -> Iterator[Line]:
    first = next(line for cell in row for line in cell)
    for role in ROLES:
        lines = [line for cell, its in zip(row, roles, strict=True) if its == role for line in cell]
        if role == "before":
            lines = [replace(line, text=_unstruck(line.text)) for line in lines]
        if lines or role in ("before", "after"):
            opening, *rest = lines or [replace(first, text="", notes=())]
            yield replace(opening, text=f"{LABELS[role]}：{opening.text}", is_row=False)
            yield from (replace(line, is_row=False) for line in rest)


def _unstruck(text: str) -> str:
    """The old wording is often struck where it goes, and is needed whole to find its place."""
    return MARKED.sub(lambda match: match["words"] if match["mark"] == Mark.STRUCK else match[0], text)
