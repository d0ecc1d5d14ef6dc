"""What the memo says of the review queue, whether it is written as Word or as Excel."""

from collections.abc import Iterator
from dataclasses import dataclass

from extractor.analysis.checks import Finding
from extractor.analysis.checks.phrasing import Words
from extractor.analysis.queue import Point, Queue
from extractor.analysis.queue.model import phrase
from extractor.analysis.queue.wording import asked, decision_lines, place_of, reason_label, sign_off_lines
from extractor.export.memo import dismissed_by, said
from extractor.store.decisions import FINDING
from extractor.vocabulary import Language, label


@dataclass(frozen=True, slots=True)
class Table:
    title: str
    headings: list[str]
    rows: list[list[str]]


def decision_on(finding: Finding, queue: Queue | None, language: Language) -> str:
    points = (each for each in (queue.points if queue else ()) if FINDING + finding.key in each.covers)
    point = next(points, None)
    if finding.dismissal or not (queue and point and point.decision):
        return dismissed_by(finding, language)
    return "\n".join(decision_lines(point, queue.fund.version, language))


def standing(queue: Queue | None) -> list[tuple[str, str]]:
    """Rows for the memo's particulars."""
    if queue is None:
        return []
    signed = [line for each in queue.sign_offs[:1] for line in sign_off_lines(each, queue.language)]
    rows = (
        (Words("审阅范围", "Held against"), " ".join(queue.notes)),
        (Words("审阅进度", "Progress"), queue.progress),
        (Words("签核", "Sign-off"), "\n".join(signed) or said(Words("尚未签核", "Not signed off"), queue.language)),
    )
    return [(said(name, queue.language), value) for name, value in rows]


def tables(queue: Queue | None) -> list[Table]:
    """A point that is first of all a finding has its decision beside that finding."""
    return [table for table in (_tables(queue) if queue else ()) if table.rows]


def _tables(queue: Queue) -> Iterator[Table]:
    language = queue.language

    def headings(zh: str, en: str) -> list[str]:
        return said(Words(zh, en), language).split("|")

    for group, points in queue.groups():
        rows = [
            [
                place_of(each, language),
                _matter(each, language),
                "\n".join(decision_lines(each, queue.fund.version, language)),
            ]
            for each in points
            if not each.covers[0].startswith(FINDING)
        ]
        yield Table(
            label("point_groups", group, language), headings("条款|事项|处理意见", "Clause|Matter|Decision"), rows
        )
    yield Table(
        said(Words("此前提出的要求", "Earlier requests"), language),
        headings("结果|我方要求|本版文字", "Outcome|Our request|This version"),
        [
            [
                label("request_statuses", each.status, language),
                "\n".join(asked(each.decision, language)),
                "\n".join(spot.quote for spot in each.spots),
            ]
            for each in queue.requests
        ],
    )
    yield Table(
        label("review_actions", "comment", language),
        headings("批注人|原文|批注", "By|Words|Comment"),
        [[f"{each.reviewer}\n{each.decided_at[:10]}", each.spot.quote, each.note] for each in queue.comments],
    )
    yield Table(
        said(Words("签核时尚未了结的事项", "Unsettled at the sign-off"), language),
        headings("条款|事项|当时状态", "Clause|Matter|Then"),
        [
            [
                each.citation,
                "\n".join(filter(None, (each.matter, each.quote))),
                label("review_states", "requested" if each.is_requested else "open", language),
            ]
            # While it holds, the tables above say the same.
            for signed in queue.sign_offs[:1]
            if signed.outdated_by
            for each in signed.still_open
        ],
    )


def _matter(point: Point, language: Language) -> str:
    lines = [phrase("said", language, who=reason_label(each, language), words=each.text) for each in point.reasons]
    before = "".join(each.text for each in point.segments if each.kind != "added").strip()
    if before and not point.is_missing and before != point.quote:
        lines.append(said(Words(f"此前：{before}", f"Before: {before}"), language))
    if point.quote:
        zh, en = ("所缺文字", "Lacking") if point.is_missing else ("本版", "This version")
        lines.append(said(Words(f"{zh}：{point.quote}", f"{en}: {point.quote}"), language))
    return "\n".join(lines)
