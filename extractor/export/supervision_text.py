"""The words in which a test of holdings is shown: on the terminal, on the page and in the workbook."""

from collections.abc import Iterator
from decimal import Decimal

from extractor.analysis.supervision import Group, Otherwise, Supervision, Tested
from extractor.model import PortfolioRow
from extractor.store.labels import quantity
from extractor.text.numerals import format_number
from extractor.vocabulary import Language, entries, label
from extractor.vocabulary.formulas import formula_line, measured_line
from extractor.vocabulary.portfolio import kind_label

_SIGNS = {"<=": "≤", ">=": "≥", "<": "<", ">": ">"}
_FEWEST_PLACES, _MOST_PLACES = 2, 10
_MOST_GROUPS_NAMED = 20


class Wording:
    def __init__(self, result: Supervision, language: Language) -> None:
        self.result, self.language = result, language

    def say(self, phrase: str, /, **values: object) -> str:
        return label("supervision_phrases", phrase, self.language).format(**values)

    @property
    def heading(self) -> str:
        return self.say("heading", fund=self.result.fund_name, on=self.result.on)

    @property
    def totals(self) -> str:
        result = self.result
        nav, assets = (self.yuan(each) or self.say("unknown") for each in (result.net_assets, result.total_assets))
        return self.say("totals", file=result.file_name, count=len(result.holdings), nav=nav, assets=assets)

    @property
    def tally(self) -> str:
        statuses = [row.status for row in self.result.rows]
        counts = [
            self.say("counted_status", status=self.status(each), count=statuses.count(each))
            for each in dict.fromkeys(statuses)
        ]
        turning = sum(bool(row.otherwise) for row in self.result.rows)
        return self.say("stop").join([*counts, *[self.say("turning", count=turning)] * bool(turning)])

    @property
    def notices(self) -> list[str]:
        return [each.message_zh if self.language == "zh" else each.message for each in self.result.notices]

    @property
    def conventions(self) -> dict[str, str]:
        """Those that bear on any row, by id."""
        used = {name for row in self.result.rows for name in row.conventions}
        return {name: self.convention(name) for name in entries("conventions") if name in used}

    def convention(self, name: str, *, otherwise: bool = False) -> str:
        is_other = (name in self.result.switched) != otherwise
        return label("other_conventions" if is_other else "conventions", name, self.language)

    def status(self, status: str) -> str:
        return label("limit_statuses", status, self.language)

    def subject(self, row: Tested) -> str:
        if row.instrument:
            named = label("instruments", row.instrument, self.language)
            return self.say("banned", what=measured_line(row.measure, self.language) if row.measure else named)
        return (
            formula_line(row.measure, self.language) if row.measure else label("concepts", row.concept, self.language)
        )

    def bound(self, row: Tested) -> str:
        return f"{_SIGNS[row.comparator]} {quantity(row.value, row.unit, self.language)}"

    def figure(self, row: Tested, of: Group | Otherwise | None = None) -> str:
        """What was measured, or what is sure of it. Empty if nothing is."""
        own = of or row
        if own.measured is not None:
            return self._in_unit(row, own.measured)
        low, high = self._in_unit(row, own.at_least), self._in_unit(row, own.at_most)
        if low and high:
            return self.say("between", low=low, high=high)
        return (low and self.say("at_least", figure=low)) or (high and self.say("at_most", figure=high))

    def _in_unit(self, row: Tested, figure: Decimal | str | None) -> str:
        if not isinstance(figure, Decimal):
            return figure or ""
        bound = row.value if isinstance(row.value, Decimal) else Decimal(0)
        return quantity(_apart_from(figure, bound), row.unit, self.language)

    def yuan(self, amount: Decimal | None) -> str:
        return "" if amount is None else f"{amount:,.2f}"

    def kind(self, row: PortfolioRow) -> str:
        return kind_label(row.kind, self.language) if row.kind else self.say("unknown")

    def needs(self, needs: tuple[str, ...]) -> str:
        return self.say("comma").join(
            label("needs", need, self.language)
            if need in entries("needs")
            else self.say("a_mark", mark=entries("row_marks")[need].words[0])
            for need in needs
        )

    def calculation(self, row: Tested) -> str:
        """The fraction, the worst group and the room left."""
        has_fraction = row.numerator is not None and row.denominator is not None
        parts = (
            self.say("worst", name=row.worst) if row.worst else "",
            f"{self.yuan(row.numerator)} ÷ {self.yuan(row.denominator)}" if has_fraction else "",
            self._room(row),
        )
        return self.say("stop").join(filter(None, parts))

    def _room(self, row: Tested) -> str:
        if row.room is None or row.instrument:
            return ""
        size = _apart_from(abs(row.room), Decimal(0))
        is_percent = row.unit == "percent"
        figure = (
            self.say("points", number=format_number(size)) if is_percent else quantity(size, row.unit, self.language)
        )
        if row.room_amount is not None:
            figure = self.say("in_yuan", figure=figure, amount=self.yuan(abs(row.room_amount)))
        return self.say(
            "room" if row.status == "met" else "excess" if "<" in row.comparator else "shortfall", figure=figure
        )

    def details(self, row: Tested) -> Iterator[str]:
        """All that a reader must know besides the figure."""
        if row.breaches:
            named = [f"{group.name} {self.figure(row, group)}" for group in row.breaches[:_MOST_GROUPS_NAMED]]
            more = len(row.breaches) - len(named)
            named += [self.say("more_groups", count=more)] * bool(more)
            yield self.say("in_breach", groups=self.say("comma").join(named))
        if row.needs and row.status == "needs_data":
            yield self.say("needs", needs=self.needs(row.needs))
        yield from map(self.say, row.remarks)
        for each in row.otherwise:
            other = self.convention(each.convention, otherwise=True)
            yield self.say(
                "otherwise", convention=other, figure=self.figure(row, each), status=self.status(each.status)
            )
        if row.status == "breached" and not row.instrument:
            yield self._cure(row)

    def _cure(self, row: Tested) -> str:
        if not row.cure:
            return self.say("cure_unstated")
        cure = f"{label('cures', row.cure, self.language)} {quantity(row.cure_amount, row.cure_unit, self.language)}"
        cure = self.say("cited", text=cure.strip(), citation=row.cure_citation) if row.cure_citation else cure.strip()
        day = self.say("provisional", day=row.cure_by) if row.cure_is_provisional else row.cure_by
        return self.say("stop").join([self.say("cure", cure=cure), *[self.say("cure_by", day=day)] * bool(day)])

    def rows_behind(self, row: Tested) -> list[tuple[str, str, PortfolioRow]]:
        """Each with its group and how it counts. The largest come first."""
        groups = [(group.name, "counted", group.counted) for group in row.breaches]
        groups = groups or [(row.worst or "", "counted", row.counted)]
        groups += [("", "deducted", row.deducted), ("", "doubtful", row.doubtful)]
        return [
            (name, self.say(role), each)
            for name, role, rows in groups
            for each in sorted(rows, key=lambda each: -abs(each.value))
        ]


def _apart_from(figure: Decimal, bound: Decimal) -> Decimal:
    """Rounded, but not so far that it seems to be on the bound when it is not."""
    shown = (Decimal(f"{figure:.{places}f}") for places in range(_FEWEST_PLACES, _MOST_PLACES))
    return next((each for each in shown if each != bound), figure)
