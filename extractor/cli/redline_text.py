"""The redline in a terminal. Its marks are characters as well as colours, so that they last in a pipe or a file."""

from rich.text import Text

from extractor.analysis.redline import Change, Redline, Segment
from extractor.analysis.redline.model import phrase
from extractor.cli.comparison_table import PLAIN_SIGNS
from extractor.cli.terminal import console, print_line, print_table, printable

_MARKS = {"removed": ("[-{}-]", "red"), "added": ("{{+{}+}}", "green")}
_CONTEXT = 30


def print_redline(redline: Redline) -> None:
    language = redline.language
    for side, its_name in ((redline.old, "old"), (redline.new, "new")):
        print_line(f"{phrase(its_name, language)}  {side.title}")
    print_line(redline.summary, bold=True)
    if redline.changes:
        print_line()
        _print_substance(redline)
        print_line()
        print_line(f"{phrase('changes', language)}  {phrase('marks', language)}", bold=True)
    for change in redline.changes:
        _print_change(change)
    print_line()
    for note in redline.notes:
        print_line(note)


def _print_substance(redline: Redline) -> None:
    language = redline.language
    if not redline.substance:
        print_line(phrase("no_substance", language))
        return
    nothing = phrase("nothing", language)
    rows = (
        (each.kind_text, each.subject, each.before or nothing, each.after or nothing, each.place)
        for each in redline.substance
    )
    print_table(
        [phrase(heading, language) for heading in ("kind", "subject", "old", "new", "clause")],
        ([text.translate(PLAIN_SIGNS) for text in row] for row in rows),
        title=phrase("substance", language),
    )


def _print_change(change: Change) -> None:
    print_line()
    print_line(f"{change.status_text}  {change.place}  {change.new_citation or change.old_citation}", bold=True)
    console().print(Text().join(map(_marked, change.segments)), soft_wrap=True)


def _marked(segment: Segment) -> Text:
    text = printable(segment.text)
    if segment.kind in _MARKS:
        form, style = _MARKS[segment.kind]
        return Text("\n").join(Text(form.format(line) if line else "", style) for line in text.split("\n"))
    return Text(text if len(text) <= 3 * _CONTEXT else f"{text[:_CONTEXT]} ... {text[-_CONTEXT:]}")
