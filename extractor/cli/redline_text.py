"""The redline in a terminal. Its marks are characters as well as colours, so that they last in a pipe or a file."""

from collections.abc import Iterable

from rich.text import Text

from extractor.analysis.redline import Change, Redline, Segment, Substance
from extractor.analysis.redline.model import phrase
from extractor.cli.comparison_table import PLAIN_SIGNS
from extractor.cli.terminal import console, print_line, printable
from extractor.vocabulary import Language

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
        print_line()
    for name, entries in redline.tiers:
        print_line(f"{phrase('substance', language)}  {name}  {len(entries)}", bold=True)
        for each in entries:
            _print_entry(each, language)
        print_line()


def _print_entry(entry: Substance, language: Language) -> None:
    head = f"* {entry.kind_text}", entry.heading, f"[{entry.place}]", entry.favours_text, _tracking(entry)
    print_line("  ".join(filter(None, head)))
    for name, (read, words) in zip(("old", "new"), entry.sides, strict=True):
        parts = [Text(printable(read.translate(PLAIN_SIGNS)), "bold")] if read else []
        parts += [Text().join(map(_marked, words))] if words else []
        said = Text(" | ").join(parts) or Text(phrase("nothing", language))
        console().print(Text(f"    {phrase(name, language)}  ") + said, soft_wrap=True)


def _print_change(change: Change) -> None:
    print_line()
    head = change.status_text, change.place, change.new_citation or change.old_citation, _tracking(change)
    print_line("  ".join(filter(None, head)), bold=True)
    print_marked(change.segments)


def print_marked(segments: Iterable[Segment]) -> None:
    console().print(Text().join(map(_marked, segments)), soft_wrap=True)


def _tracking(item: Change | Substance) -> str:
    return f"[! {item.tracking_text}]" if item.untracked else item.tracking_text


def _marked(segment: Segment) -> Text:
    text = printable(segment.text)
    if segment.kind in _MARKS:
        form, style = _MARKS[segment.kind]
        return Text("\n").join(Text(form.format(line) if line else "", style) for line in text.split("\n"))
    return Text(text if len(text) <= 3 * _CONTEXT else f"{text[:_CONTEXT]} ... {text[-_CONTEXT:]}")
