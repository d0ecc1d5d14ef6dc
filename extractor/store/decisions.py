"""Decisions on the points of a review, comments and sign-offs. They are reviews, and share their history.

The caller holds the transaction.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from extractor.errors import NotFoundError
from extractor.store import reviews
from extractor.store.connection import Database
from extractor.store.funds import Fund
from extractor.store.loading import load_agreement, load_clauses
from extractor.store.names import readable
from extractor.store.records import text_digest
from extractor.store.review_errors import ReviewError
from extractor.store.review_items import COMMENTS, FINDINGS, POINTS, SIGN_OFFS, ItemState, ReviewedItem, load_items
from extractor.store.reviews import Action, Signature

Verdict = Literal["accept", "request", "dismiss"]
FINDING = "finding:"
"""Begins the key of a reason that is a finding of `check`."""
_STATES: dict[Verdict, ItemState] = {"accept": "accepted", "request": "requested", "dismiss": "dismissed"}
_KEYED = "point:"


@dataclass(frozen=True, slots=True, kw_only=True)
class Spot:
    """What a decision is about."""

    key: str = ""
    clause: str | None = None
    start: int = 0
    end: int = 0
    focus_start: int = 0
    focus_end: int = 0
    quote: str = ""
    is_missing: bool = False
    """The `quote` is not in the text. The span is empty, and is where it would go."""
    covers: tuple[str, ...] = ()
    """The keys of the reasons that the reviewer was shown. Any other reason opens the point again."""

    @property
    def focus(self) -> str:
        return self.quote[self.focus_start - self.start : self.focus_end - self.start]

    @property
    def identity(self) -> object:
        """Words are known by their place, which follows them to the next version, and anything else by its key."""
        return (self.clause, self.start, self.end) if self.clause and not self.is_missing else self.key


@dataclass(frozen=True, slots=True, kw_only=True)
class Decision:
    """The last word on a point, or a comment on a clause."""

    review: int
    state: ItemState
    reviewer: str
    decided_at: str
    made_on_version: int
    outdated: bool
    """Its words have changed or gone."""
    spot: Spot
    opinion: str = ""
    """For the other side."""
    wording: str | None = None
    """Offered in place of the words. Empty asks for them to be struck out."""
    note: str = ""
    """Internal."""


@dataclass(frozen=True, slots=True, kw_only=True)
class OpenPoint:
    """As it stood when it was signed off."""

    is_requested: bool
    citation: str
    matter: str
    quote: str


@dataclass(frozen=True, slots=True, kw_only=True)
class SignOff:
    review: int
    reviewer: str
    signed_at: str
    note: str
    version: int
    file_name: str
    text_sha256: str
    points: int
    still_open: tuple[OpenPoint, ...]
    findings: tuple[str, ...]
    outdated_by: str | None = None
    """`version`, `text`, `review` or `finding`: what has changed since."""


def decide(
    db: Database, fund: Fund, spot: Spot, verdict: Verdict, by: Signature, opinion: str = "", wording: str | None = None
) -> int:
    said = _request(spot, opinion, wording) if verdict == "request" else {}
    _check_place(db, fund, spot)
    known = _item_at(db, fund, spot)
    item = ReviewedItem(
        id=known.id if known else None,
        kind=POINTS,
        finding=_KEYED + spot.key if spot.identity == spot.key else None,
        state=_STATES[verdict],
        reviewed=asdict(spot) | said,
    )
    _set_dismissals(db, fund, spot, by, dismissed=verdict == "dismiss")
    action: Action = verdict
    return reviews.record(db, fund, item, action, by, said)


def reopen(db: Database, fund: Fund, spot: Spot, by: Signature) -> None:
    had_dismissals = _set_dismissals(db, fund, spot, by, dismissed=False)
    if (item := _item_at(db, fund, spot)) and item.state != "withdrawn":
        reviews.withdraw_item(db, fund, item, by)
    elif not had_dismissals:
        raise ReviewError(f"{fund.title}: nothing has been decided on that point", "该事项尚无处理意见")


def comment(db: Database, fund: Fund, spot: Spot, by: Signature) -> int:
    if not by.note.strip():
        raise ReviewError("a comment needs some words", "请填写批注内容")
    return reviews.record(db, fund, ReviewedItem(kind=COMMENTS, state="noted", reviewed=asdict(spot)), "comment", by)


def sign_off(
    db: Database, fund: Fund, by: Signature, points: int, still_open: list[OpenPoint], findings: list[str]
) -> int:
    signed = {
        **{"clause": None, "quote": fund.file_name, "text_sha256": _text_digest(db, fund), "points": points},
        **{"still_open": [*map(asdict, still_open)], "findings": findings},
    }
    return reviews.record(db, fund, ReviewedItem(kind=SIGN_OFFS, state="signed", reviewed=signed), "sign_off", by)


def load_decisions(db: Database, fund: Fund, kind: str = POINTS) -> list[Decision]:
    """Those of `POINTS`, or the `COMMENTS`, without what was withdrawn."""
    return [
        Decision(
            review=review,
            state=item.state,
            reviewer=reviewer,
            decided_at=at,
            made_on_version=version,
            outdated=item.outdated,
            spot=spot_of(item.reviewed),
            opinion=item.reviewed.get("opinion", ""),
            wording=item.reviewed.get("wording"),
            note=note,
        )
        for item, (review, reviewer, at, note, version) in _last_words(db, fund, kind)
    ]


def load_sign_offs(db: Database, fund: Fund) -> list[SignOff]:
    """Of this version, oldest first. Each says whether the text or a review of it has changed since."""
    if not (found := _last_words(db, fund, SIGN_OFFS)):
        return []
    digest, latest = _text_digest(db, fund), last_review(db, fund)
    return [
        SignOff(
            review=review,
            reviewer=reviewer,
            signed_at=at,
            note=note,
            version=fund.version,
            file_name=item.reviewed["quote"],
            text_sha256=item.reviewed["text_sha256"],
            points=item.reviewed["points"],
            still_open=tuple(OpenPoint(**each) for each in item.reviewed["still_open"]),
            findings=tuple(item.reviewed["findings"]),
            outdated_by=("text" if item.reviewed["text_sha256"] != digest else ("review" if latest > review else None)),
        )
        for item, (review, reviewer, at, note, _) in found
    ]


def last_review(db: Database, fund: Fund) -> int:
    """The id of the latest that bears on a sign-off."""
    sql = """SELECT max(r.id) FROM reviews r JOIN reviewed_items i ON i.id = item_id
        WHERE agreement_id = ? AND kind NOT IN (?, ?)"""
    return int(db.value(sql, [fund.agreement_id, SIGN_OFFS, COMMENTS]) or 0)


def check_unchanged(db: Database, fund: Fund, revision: int, review: int) -> None:
    if (fund.revision, last_review(db, fund)) != (revision, review):
        raise ReviewError(
            f"{fund.title}: its review has changed meanwhile; look at it again before you sign",
            "审阅情况刚刚有变动，请刷新后再签核",
        )


def plain(spot: Spot) -> Spot:
    """Without what a subclass adds."""
    return Spot(**{name: getattr(spot, name) for name in Spot.__slots__})


def spot_of(stored: Mapping[str, Any]) -> Spot:
    fields = {name: stored[name] for name in Spot.__slots__ if name in stored}
    return replace(Spot(**fields), covers=tuple(stored.get("covers", ())))


def _last_words(db: Database, fund: Fund, kind: str) -> list[tuple[ReviewedItem, tuple[Any, ...]]]:
    rows = db.rows(
        """SELECT item_id, max(r.id), reviewer, reviewed_at, note, made_on_version FROM reviews r
        JOIN reviewed_items i ON i.id = item_id WHERE agreement_id = ? AND kind = ? AND state != 'withdrawn'
        GROUP BY item_id ORDER BY 2""",
        [fund.agreement_id, kind],
    )
    items = {item.id: item for item in load_items(db, fund.agreement_id)} if rows else {}
    return [(items[row[0]], tuple(row[1:])) for row in rows]


def _request(spot: Spot, opinion: str, wording: str | None) -> dict[str, Any]:
    opinion = readable(opinion).strip()
    wording = None if wording is None else "\n".join(readable(wording).strip().splitlines())
    if wording == ("" if spot.is_missing else spot.quote.strip()):
        wording = None
    if not opinion and wording is None:
        raise ReviewError("a request needs an opinion or wording", "请填写修改意见或建议措辞")
    return {"opinion": opinion, "wording": wording}


def _check_place(db: Database, fund: Fund, spot: Spot) -> None:
    if spot.clause is None:
        if not spot.key:
            raise NotFoundError(f"{fund.title}: no point was named")
        return
    text = next((clause.text for clause in load_clauses(db, fund.agreement_id, [spot.clause])), None)
    is_inside = text is not None and 0 <= spot.start <= spot.focus_start <= spot.focus_end <= spot.end <= len(text)
    if not is_inside or (text or "")[spot.start : spot.end] != ("" if spot.is_missing else spot.quote):
        raise ReviewError(
            f"{fund.title}: those words no longer stand in clause {spot.clause}; open the review again",
            "该处原文已变化，请刷新后重新处理",
        )


def _item_at(db: Database, fund: Fund, spot: Spot) -> ReviewedItem | None:
    items = (each for each in load_items(db, fund.agreement_id) if each.kind == POINTS and not each.outdated)
    return next((each for each in items if spot_of(each.reviewed).identity == spot.identity), None)


def _set_dismissals(db: Database, fund: Fund, spot: Spot, by: Signature, *, dismissed: bool) -> bool:
    """So that `check` agrees with the queue. Returns whether any changed."""
    keys = [each.removeprefix(FINDING) for each in spot.covers if each.startswith(FINDING)]
    items = load_items(db, fund.agreement_id) if keys else []
    standing = {each.finding: each for each in items if each.kind == FINDINGS and each.in_force}
    changing = [key for key in keys if (key in standing) != dismissed]
    for key in changing:
        if dismissed:
            reviews.dismiss(db, fund, key, spot.clause, None if spot.is_missing else spot.quote, by)
        else:
            reviews.withdraw_item(db, fund, standing[key], by)
    return bool(changing)


def _text_digest(db: Database, fund: Fund) -> str:
    """Of the text as it stands, with its supplements worked in."""
    return text_digest(load_agreement(db, fund.agreement_id, (), all_clauses=True).document)
