"""The parties and what they owe each other. Manager and custodian stand at the sides, so no two arrows cross."""

from collections.abc import Callable

from extractor.analysis.graph.relations import Arrow, PartyDuties, PartyMap
from extractor.export import svg
from extractor.vocabulary import Language, label

PartyLink = Callable[[str, str | None], str]

_WIDTH, _MARGIN, _TOP = 1180, 16, 48
_SIDE, _MIDDLE, _LEVEL, _GAP = 186, 250, 34, 14
_SIZE, _SMALL, _LINE = 13, 12, 18
_ACTIONS_SHOWN = 4
_SIDES = {"manager": float(_MARGIN), "custodian": float(_WIDTH - _MARGIN - _SIDE)}
_COLOURS = {"manager": svg.BLUE, "custodian": svg.GREEN}
_FILLS = {"manager": "#EAF2FC", "custodian": "#EAF6EC"}
_CENTRE = (_WIDTH - _MIDDLE) / 2
_WORDS = {
    "zh": {
        "title": "各方权利义务关系",
        "count": "{}项",
        "legend": "箭头：一方向另一方通知、报告、提供或支付的义务和权利，按项计数。框内：该方的全部义务、权利和责任。",
        "unclear": "另有{}项未能确定主体。",
        "to": "向{}：{}",
    },
    "en": {
        "title": "Who owes what to whom",
        "count": "{}",
        "legend": "Arrows count duties and rights to tell, send or pay another. Boxes count all of a party's.",
        "unclear": " {} more have no clear actor.",
        "to": "To {}: {}",
    },
}


def party_svg(parties: PartyMap, language: Language = "zh", link: PartyLink | None = None) -> str:
    """`link` gives the address of an actor's duties towards a recipient, or of all its duties for None."""
    return _Drawing(parties, language, link).finish()


class _Drawing:
    def __init__(self, parties: PartyMap, language: Language, link: PartyLink | None) -> None:
        self._map, self._language, self._words = parties, language, _WORDS[language]
        self._link = link or (lambda _actor, _recipient: "")
        self._arrows = {(arrow.source, arrow.target): arrow for arrow in parties.arrows}
        self._shapes: list[str] = []

    def finish(self) -> str:
        y = float(_TOP)
        inner = (_SIDES["manager"] + _SIDE, _SIDES["custodian"])
        for pair, ends in ((("manager", "custodian"), inner), (("custodian", "manager"), inner[::-1])):
            if pair in self._arrows:
                y += _LEVEL + 6
                self._draw_arrow(self._arrows[pair], ends, y - 10)
        middle = [party for party in self._map.parties if party.role not in _SIDES]
        for party in sorted(middle, key=lambda party: party.role != "regulator"):
            y = self._draw_row(party, y + _GAP)
        bottom = max(y, _TOP + 240)
        for party in self._map.parties:
            if party.role in _SIDES:
                self._draw_side(party, bottom)
        unclear = self._words["unclear"].format(self._map.unattributed) if self._map.unattributed else ""
        name = svg.wrap(self._map.fund_name, _WIDTH - 300, _SMALL, 1)
        frame = [
            svg.text((_MARGIN, 30), self._words["title"], 17, bold=True),
            *(svg.text((_WIDTH - _MARGIN, 30), line, _SMALL, svg.GREY, anchor="end") for line in name),
            svg.text((_MARGIN, bottom + 24), self._words["legend"] + unclear, _SMALL, svg.GREY),
        ]
        return svg.picture([*frame, *self._shapes], _WIDTH, bottom + 36, self._words["title"])

    def _draw_side(self, party: PartyDuties, bottom: float) -> None:
        left, colour = _SIDES[party.role], _COLOURS[party.role]
        shapes = [
            svg.box((left, _TOP), _SIDE, bottom - _TOP, _FILLS[party.role], colour),
            svg.text((left + 14, _TOP + 30), self._name(party.role), 17, colour, bold=True),
        ]
        for row, line in enumerate(svg.wrap(party.name or "", _SIDE - 28, _SMALL, 3)):
            shapes.append(svg.text((left + 14, _TOP + 52 + _LINE * row), line, _SMALL, svg.GREY))
        for row, (modality, count) in enumerate(party.by_modality.items()):
            y = _TOP + 120 + 24 * row
            shapes.append(svg.text((left + 14, y), label("modalities", modality, self._language), _SIZE + 1))
            shapes.append(svg.text((left + _SIDE - 14, y), str(count), _SIZE + 1, anchor="end", bold=True))
        self._shapes.append(svg.group(shapes, party.name or self._name(party.role), self._link(party.role, None)))

    def _draw_row(self, party: PartyDuties, top: float) -> float:
        """A third party with its arrows to each side. What it owes other third parties is written in its box."""
        sides = {
            side: [self._arrows[pair] for pair in ((side, party.role), (party.role, side)) if pair in self._arrows]
            for side in _SIDES
        }
        onward = [arrow for arrow in self._map.arrows if arrow.source == party.role and arrow.target not in _SIDES]
        counts = svg.wrap(self._counts("modalities", party.by_modality), _MIDDLE - 16, _SMALL, 2)
        written = 30 + _LINE * (len(counts) + len(onward))
        height = max(written, *(_LEVEL * len(arrows) + 6 for arrows in sides.values()))
        y = top + (height - written) / 2 + 21
        shapes = [
            svg.box((_CENTRE, top), _MIDDLE, height, "#F5F6F8", "#9AA7B5"),
            svg.text((_WIDTH / 2, y), self._name(party.role), _SIZE + 1, anchor="middle", bold=True),
            *(svg.text((_WIDTH / 2, (y := y + _LINE)), line, _SMALL, svg.GREY, anchor="middle") for line in counts),
        ]
        self._shapes.append(svg.group(shapes, self._name(party.role), self._link(party.role, None)))
        for arrow in onward:
            words = self._words["to"].format(self._name(arrow.target), self._label(arrow, _MIDDLE - 100))
            line = svg.text((_WIDTH / 2, (y := y + _LINE)), words, _SMALL, svg.INK, anchor="middle")
            self._shapes.append(svg.group([line], self._tip(arrow), self._link(arrow.source, arrow.target)))
        for side, arrows in sides.items():
            ends = (_SIDES[side] + _SIDE, _CENTRE) if side == "manager" else (_SIDES[side], _CENTRE + _MIDDLE)
            for row, arrow in enumerate(arrows):
                level = top + (height - _LEVEL * len(arrows)) / 2 + _LEVEL * row + 24
                self._draw_arrow(arrow, ends if arrow.source == side else ends[::-1], level)
        return top + height

    def _draw_arrow(self, arrow: Arrow, ends: tuple[float, ...], y: float) -> None:
        colour = _COLOURS.get(arrow.source, svg.GREY)
        words = self._label(arrow, abs(ends[1] - ends[0]) - 30)
        shapes = [
            svg.arrow([(ends[0], y), (ends[1], y)], colour, weight=min(1.2 + arrow.count / 12, 5)),
            svg.text((sum(ends) / 2, y - 8), words, _SIZE, colour, anchor="middle"),
        ]
        self._shapes.append(svg.group(shapes, self._tip(arrow), self._link(arrow.source, arrow.target)))

    def _label(self, arrow: Arrow, room: float) -> str:
        """The count, and as many of the commonest actions as there is room for."""
        total, actions = self._words["count"].format(arrow.count), list(arrow.by_action.items())
        if len(actions) == 1:
            return f"{label('actions', actions[0][0], self._language)} {total}"
        for shown in range(min(len(actions), _ACTIONS_SHOWN), 0, -1):
            more = " …" if shown < len(actions) else ""
            words = f"{total} ({self._counts('actions', dict(actions[:shown]))}{more})"
            if svg.width_of(words, _SIZE) <= room:
                return words
        return total

    def _counts(self, name: str, counts: dict[str, int]) -> str:
        return " · ".join(f"{label(name, each, self._language)} {count}" for each, count in counts.items())

    def _tip(self, arrow: Arrow) -> str:
        between = f"{self._name(arrow.source)} → {self._name(arrow.target)}"
        return f"{between}\n{self._counts('actions', arrow.by_action)}\n{', '.join(arrow.clauses)}"

    def _name(self, role: str) -> str:
        return label("parties", role, self._language)
