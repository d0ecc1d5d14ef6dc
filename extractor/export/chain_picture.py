"""A chain as lanes, one a party. Time runs down: a band for each event, then a box for each step."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from math import sqrt

from extractor.analysis.graph.chains import Chain, Step, Trigger
from extractor.export import svg
from extractor.export.lanes import GAP, MARGIN, Frame, Lanes
from extractor.model import Deadline
from extractor.store.labels import deadline_label, field_label
from extractor.vocabulary import Language, entries, label

_ALL_LANES, _NARROWEST_LANE, _WIDEST_LANE, _ONLY_LANE, _LISTENING_LANE = 1180, 215, 520, 780, 150
_TOP, _HEADER, _PAD, _SHORT_GAP = 44, 30, 9, 18
_SIZE, _SMALL, _LINE, _SMALL_LINE, _TAG = 13.5, 12, 19, 17, 22
_YELLOW = "#FFE9A8"
_UNCLEAR = "unclear"
# These arrows need no label, and so no room for one.
_PLAIN_LINKS = ("triggers", "next_step")
_COLOURS = {
    "obligation": (svg.BLUE, "#F3F8FE"),
    "prohibition": (svg.RED, "#FEF5F4"),
    "right": (svg.GREEN, "#F3FAF4"),
    "liability": (svg.PURPLE, "#F8F5FD"),
    "exemption": (svg.GREY, svg.WHITE),
}
_LINK_COLOURS = {"if_unmet": svg.RED, "if_loss": svg.PURPLE}
_WORDS = {
    "zh": {
        _UNCLEAR: "主体不明",
        "legend": "实线：条款写明的先后或所列程序的顺序　虚线：通知、报告或交付的对象　黄色：期限",
    },
    "en": {
        _UNCLEAR: "Actor unclear",
        "legend": "Solid: what follows, or is listed next. Dashed: who is told or given it. Yellow: a deadline.",
    },
}


def chain_svg(chain: Chain, language: Language = "zh", link: Callable[[str], str] | None = None) -> str:
    """`link` gives the address of a clause from its path; each box and arrow then leads to its clause."""
    return _Drawing(chain, language, link).finish()


def _lanes_of(step: Step) -> tuple[str, ...]:
    """The two parties' lanes lie side by side, so what both do spans them. Any other step stands in one lane."""
    if {"manager", "custodian"} <= set(step.actors):
        return ("manager", "custodian")
    return step.actors[:1] or (_UNCLEAR,)


def _messages(step: Step) -> dict[str, list[Deadline]]:
    """Each recipient in another lane, with the times that the step sets for it."""
    others = (party for party in step.recipients if party not in _lanes_of(step))
    return {party: [each for each in step.deadlines if each.actors == (party,)] for party in others}


def _tag(party: str, deadlines: list[Deadline], language: Language) -> str:
    def task(deadline: Deadline) -> str:
        when = deadline_label(deadline, language)
        if language == "zh":
            return f"{when} {deadline.action_text}"
        return f"{label('actions', deadline.action or '', language)} {when[:1].lower()}{when[1:]}".strip()

    return " · ".join(dict.fromkeys(map(task, deadlines))) or label("parties", party, language)


def _lane_widths(chain: Chain, language: Language) -> dict[str, float]:
    """A lane is the wider the more it holds. A party that only receives needs room for its tags alone."""
    written: Counter[str] = Counter()
    listening: dict[str, float] = {}
    for step in chain.steps:
        written.update(dict.fromkeys(_lanes_of(step), len(step.text) + 20))
        for party, deadlines in _messages(step).items():
            needed = min(svg.width_of(_tag(party, deadlines, language), _SMALL) + 80, _NARROWEST_LANE + 90)
            listening[party] = max(listening.get(party, _LISTENING_LANE), needed)
    widths = {party: width for party, width in listening.items() if party not in written}
    if len(written) + len(widths) == 1:
        return dict.fromkeys(written, _ONLY_LANE)
    share = (_ALL_LANES - sum(widths.values())) / sum(map(sqrt, written.values()))
    widths |= {party: max(_NARROWEST_LANE, min(share * sqrt(count), _WIDEST_LANE)) for party, count in written.items()}
    order = ("manager", "custodian", *(party for party in (*entries("parties"), *widths) if party != "regulator"))
    return {party: round(widths[party]) for party in (*order, "regulator") if party in widths}


class _Drawing:
    def __init__(self, chain: Chain, language: Language, link: Callable[[str], str] | None) -> None:
        self._chain, self._language = chain, language
        self._link = link or (lambda _clause: "")
        self._lanes = Lanes(_lane_widths(chain, language), _TOP + _HEADER)
        self._actors = {step.key: step.actors for step in chain.steps}
        self._frames: dict[str, Frame] = {}
        self._demands: dict[str, Frame] = {}
        self._boxes: list[str] = []
        self._arrows: list[str] = []

    def finish(self) -> str:
        triggers = {trigger.key: trigger for trigger in self._chain.triggers}
        for step in self._chain.steps:
            if step.after not in self._frames:
                self._draw_trigger(triggers[step.after])
            self._draw_step(step)
            self._draw_link(step)
        right, bottom = self._lanes.right, self._lanes.bottom + 12
        title = f"{label('events', self._chain.event, self._language)} · {self._chain.clause}"
        name = svg.wrap(self._chain.fund_name, right - svg.width_of(title, 17) - 50, _SMALL, 1)
        frame = [
            svg.text((MARGIN, 28), title, 17, bold=True),
            *(svg.text((right, 28), line, _SMALL, svg.GREY, anchor="end") for line in name),
            *(shape for party in self._lanes.edges for shape in self._lane(party, bottom)),
            svg.text((MARGIN, bottom + 20), _WORDS[self._language]["legend"], _SMALL, svg.GREY),
        ]
        return svg.picture([*frame, *self._arrows, *self._boxes], right + MARGIN, bottom + 32, title)

    def _lane(self, party: str, bottom: float) -> list[str]:
        left, right = self._lanes.edges[party]
        name = _WORDS[self._language][party] if party == _UNCLEAR else label("parties", party, self._language)
        return [
            svg.box((left + 1, _TOP), right - left - 2, bottom - _TOP, "#F5F6F8"),
            svg.box((left + 1, _TOP), right - left - 2, _HEADER, "#2B3D52"),
            svg.text(((left + right) / 2, _TOP + 20), name, 14, svg.WHITE, anchor="middle", bold=True),
        ]

    def _draw_trigger(self, trigger: Trigger) -> None:
        left, top, right = MARGIN + 8, self._lanes.bottom + 12, self._lanes.right - 8
        name = label("events", trigger.event, self._language)
        start = left + _PAD + svg.width_of(name, _SIZE) * 1.05 + 12
        lines = svg.wrap(trigger.text, right - start - svg.width_of(trigger.clause, _SMALL) - 3 * _PAD, _SIZE, 3)
        height = 10 + _LINE * max(len(lines), 1)
        shapes = [
            svg.box((left, top), right - left, height, "#DFE5EC", "#9AA7B5"),
            svg.text((left + _PAD, top + 19), name, _SIZE, bold=True),
            *(svg.text((start, top + 19 + _LINE * row), line, _SIZE) for row, line in enumerate(lines)),
            svg.text((right - _PAD, top + 19), trigger.clause, _SMALL, svg.GREY, anchor="end"),
        ]
        self._boxes.append(svg.group(shapes, trigger.text, self._link(trigger.clause)))
        self._frames[trigger.key] = self._lanes.take(Frame(left, top, right, top + height))

    def _top_of(self, step: Step) -> float:
        """An event's first steps and a procedure's items stand side by side where they can, to fit a screen."""
        spanned = [self._lanes.room(party, party) for party in (*_lanes_of(step), *_messages(step))]
        left, right = min(each[0] for each in spanned), max(each[1] for each in spanned)
        source = self._frames[step.after]
        if step.link == "triggers" and self._lanes.lowest(left, right) == source.bottom:
            return source.bottom + _SHORT_GAP
        beside = self._lanes.top_beside(source, left, right) if step.link == "next_step" else None
        return beside or self._lanes.bottom + (_SHORT_GAP if step.link in _PLAIN_LINKS else GAP)

    def _draw_step(self, step: Step) -> None:
        (left, right), top = self._lanes.room(_lanes_of(step)[0], _lanes_of(step)[-1]), self._top_of(step)
        colour, fill = _COLOURS.get(step.modality, _COLOURS["obligation"])
        messages, room = _messages(step), right - left - 2 * _PAD
        own = [each for each in step.deadlines if not any(each in theirs for theirs in messages.values())]
        shapes, y = self._heading(step, own, Frame(left, top, right, top), colour)
        for line in svg.wrap(step.condition or "", room, _SMALL, 3):
            shapes.append(svg.text((left + _PAD, (y := y + _SMALL_LINE)), line, _SMALL, svg.GREY))
        for line in svg.wrap(step.text, room, _SIZE, 5):
            shapes.append(svg.text((left + _PAD, (y := y + _LINE)), line, _SIZE))
        frame = Frame(left, top, right, max(y + _PAD, top + (_TAG + 2) * len(messages)))
        self._frames[step.key] = self._lanes.take(frame)
        for row, (party, deadlines) in enumerate(messages.items()):
            level = top + (frame.bottom - top) * (2 * row + 1) / (2 * len(messages))
            shapes += self._message(step, level, party, deadlines, colour)
        outline = svg.box((left, top), right - left, frame.bottom - top, fill, colour)
        self._boxes.append(svg.group([outline, *shapes], f"{step.citation} {step.quote}", self._link(step.clause)))

    def _heading(self, step: Step, deadlines: list[Deadline], frame: Frame, colour: str) -> tuple[list[str], float]:
        """Modality, deadlines and clause, on as many lines as they need. Returns the last baseline too."""
        words = label("modalities", step.modality, self._language)
        if len(step.actors) > 1:
            words = f"{words} · {field_label('duties', 'actors', step.actors, self._language)}"
        left, limit = frame.left + _PAD, frame.right - 2 * _PAD - svg.width_of(step.clause, _SMALL)
        shapes = [svg.text((frame.right - _PAD, frame.top + 18), step.clause, _SMALL, svg.GREY, anchor="end")]
        y, lines = frame.top + 1, svg.wrap(words, limit - left, _SMALL, 3)
        shapes += [svg.text((left, (y := y + _SMALL_LINE)), line, _SMALL, colour, bold=True) for line in lines]
        x = left + svg.width_of(lines[-1], _SMALL) + 10
        for due in dict.fromkeys(filter(None, (deadline_label(each, self._language) for each in deadlines))):
            width = svg.width_of(due, _SMALL) + 12
            if x + width > limit:
                x, y = left, y + _TAG - 2
            shapes.append(svg.box((x, y - 13), width, 17, _YELLOW, radius=8))
            shapes.append(svg.text((x + width / 2, y), due, _SMALL, svg.AMBER, anchor="middle"))
            x += width + 5
        return shapes, y + 1

    def _message(self, step: Step, y: float, party: str, deadlines: list[Deadline], colour: str) -> list[str]:
        """A dashed arrow to the recipient's lane, where a tag says what it has to do by when."""
        frame, (left, right) = self._frames[step.key], self._lanes.room(party, party)
        (words,) = svg.wrap(_tag(party, deadlines, self._language), right - left - 16, _SMALL, 1)
        half, middle = svg.width_of(words, _SMALL) / 2 + 8, (left + right) / 2
        tag = self._lanes.take(Frame(middle - half, y - _TAG / 2, middle + half, y + _TAG / 2))
        ends = (frame.right, tag.left) if middle > frame.right else (frame.left, tag.right)
        self._lanes.cross(replace(tag, left=min(ends), right=max(ends)))
        if deadlines:
            self._demands[step.key] = tag
        fill, ink = (_YELLOW, svg.AMBER) if deadlines else (svg.WHITE, colour)
        return [
            svg.arrow([(ends[0], y), (ends[1], y)], colour, weight=1.2, dashed=True),
            svg.box((tag.left, tag.top), 2 * half, _TAG, fill, ink, radius=_TAG / 2),
            svg.text((middle, y + 4), words, _SMALL, ink, anchor="middle"),
        ]

    def _draw_link(self, step: Step) -> None:
        source, target = self._frames[step.after], self._frames[step.key]
        # What is unmet after a party's own notice is the time that it set for the other.
        if step.link == "if_unmet" and self._actors.get(step.after) == step.actors:
            source = self._demands.get(step.after, source)
        points = self._lanes.route(source, target)
        colour, name = _LINK_COLOURS.get(step.link, svg.INK), label("edge_kinds", step.link, self._language)
        shapes = [svg.arrow(points, colour)]
        if step.link not in _PLAIN_LINKS:
            shapes.append(svg.text((points[-1][0] + 9, target.top - 5), name, _SMALL, colour))
        self._arrows.append(svg.group(shapes, f"{name}: {step.citation}", self._link(step.clause)))
