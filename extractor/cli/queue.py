"""`tuoguan queue` and `tuoguan sign-off`."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.cli.check import rule_options, write_memo
from extractor.cli.options import by_option, db_option, json_option, lang_option, open_library, say
from extractor.cli.output_files import format_of
from extractor.cli.redline_text import print_marked
from extractor.cli.terminal import print_json, print_line
from extractor.export.json_output import to_json
from extractor.vocabulary import Language, label

if TYPE_CHECKING:
    from extractor.analysis.queue import Point, Queue


@click.command(params=rule_options())
@click.argument("fund")
@click.option("--all", "everything", is_flag=True, help="Also the points that have been decided.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Also write the memo, with the decisions and the sign-off: .docx or .xlsx.",
)
@db_option
@json_option
@lang_option
def queue(
    fund: str,
    everything: bool,
    as_of: date | None,
    playbooks: tuple[Path, ...],
    output: Path | None,
    db: Path,
    as_json: bool,
    language: Language,
) -> None:
    """List what needs a person in a draft or an agreement.

    That is the other side's changes and comments, findings, differences from the contract, new wording and what was
    not read. FUND alone means its draft, if it has one. `tuoguan review accept`, `request` and `dismiss` take the keys
    in square brackets.
    """
    memo_format = format_of(output, ("docx", "xlsx")) if output else None
    found = open_library(db).queue(fund, as_of=as_of, playbooks=playbooks, language=language)
    if output:
        write_memo(output, memo_format, found.report, language, found)
    if as_json:
        print_json(_as_json(found))
    else:
        _print_queue(found, everything=everything)


@click.command("sign-off", params=rule_options())
@click.argument("fund")
@by_option
@click.option("--note", default="", help="Any reservation.")
@db_option
@json_option
@lang_option
def sign_off(
    fund: str,
    as_of: date | None,
    playbooks: tuple[Path, ...],
    reviewer: str,
    note: str,
    db: Path,
    as_json: bool,
    language: Language,
) -> None:
    """Record that you have reviewed this text, with what is still open.

    FUND alone means its draft, if it has one. A later version, decision or finding shows the sign-off as outdated.
    """
    from extractor.analysis.queue.wording import sign_off_lines

    library = open_library(db, writable=True)
    found = library.queue(fund, as_of=as_of, playbooks=playbooks, language=language)
    signed = library.sign_off(found, reviewer=reviewer, note=note)
    if as_json:
        print_json(signed)
    else:
        print_line("\n".join([found.fund.title, *sign_off_lines(signed, language)]))


def _as_json(found: "Queue") -> dict[str, object]:
    return {
        "fund": found.fund,
        "counts": dict(found.counts),
        "points": [to_json(each) | {"opinion": each.opinion, "wording": each.wording} for each in found.points],
        **{name: getattr(found, name) for name in ("requests", "comments", "sign_offs", "notes")},
    }


def _print_queue(found: "Queue", *, everything: bool) -> None:
    from extractor.analysis.queue.wording import sign_off_lines

    language = found.language
    print_line(found.fund.title, bold=True)
    for line in (*found.notes, *(line for each in found.sign_offs[:1] for line in sign_off_lines(each, language))):
        print_line(line)
    if found.requests:
        _print_heading(say(language, "此前提出的要求", "Earlier requests"))
    for request in found.requests:
        asked = request.decision
        print_line(f"{label('request_statuses', request.status, language)}  {asked.wording or asked.opinion}")
    for group, points in found.groups():
        if shown := [each for each in points if everything or each.state == "open"]:
            _print_heading(label("point_groups", group, language))
            for point in shown:
                _print_point(point, found.fund.version, language)
    if found.comments:
        _print_heading(label("review_actions", "comment", language))
    for comment in found.comments:
        print_line(f"{'' if comment.outdated else comment.spot.clause}  {comment.reviewer}  {comment.note}".strip())
    print_line()
    print_line(found.progress, bold=True)


def _print_heading(title: str) -> None:
    print_line()
    print_line(f"== {title} ==", bold=True)


def _print_point(point: "Point", version: int, language: Language) -> None:
    from extractor.analysis.queue.wording import decision_lines, place_of, reason_label

    print_line(" ".join(filter(None, (f"[{point.key}]", point.clause, place_of(point, language)))), bold=True)
    if point.segments:
        print_marked(point.segments)
    lines = [] if point.segments else [point.quote]
    for reason in point.reasons:
        lines += [f"{reason_label(reason, language)}{say(language, '：', ': ')}{reason.text}"]
        lines += [f"  {each}" for each in reason.details]
    lines += decision_lines(point, version, language) if point.decision or point.state != "open" else []
    for line in filter(None, lines):
        print_line(f"  {' '.join(line.splitlines())}")
