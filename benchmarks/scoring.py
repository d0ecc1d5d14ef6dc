"""The rules by which a reading is compared with its labels. Figures are summed over documents, then divided."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

Json = dict[str, Any]
Fact = tuple[Any, ...]
FACT_KINDS = ("limits", "terms", "deadlines", "duties")
SCOPE_KINDS = {
    *("stock", "depositary_receipt", "hk_connect", "bond", "convertible", "exchangeable", "abs", "interbank_cd"),
    *("deposit", "warrant", "index_futures", "bond_futures", "option", "margin_trading", "lending", "real_estate"),
}
TERM_KEYS = {
    *("management_fee", "custody_fee", "sales_service_fee", "fee_payment", "build_up_period", "cure_period"),
    *("nav_precision", "nav_error_report", "nav_error_announce", "instruction_cutoff", "instruction_lead_time"),
    *("monthly_report", "quarterly_report", "interim_report", "annual_report", "liquidation_period"),
    *("record_retention", "register_retention", "dispute_forum", "arbitration_seat"),
}


@dataclass
class Tally:
    right: int = 0
    extra: list[Fact] = field(default_factory=list)
    missed: list[Fact] = field(default_factory=list)

    def add(self, where: str, found: set[Fact], wanted: set[Fact], allowed: Iterable[Fact] = ()) -> None:
        self.right += len(found & wanted)
        self.extra += [(where, *fact) for fact in sorted(found - wanted - set(allowed), key=str)]
        self.missed += [(where, *fact) for fact in sorted(wanted - found, key=str)]

    def figures(self) -> dict[str, float]:
        found, wanted = self.right + len(self.extra), self.right + len(self.missed)
        return {
            "labels": wanted,
            "precision": self.right / found if found else 0.0,
            "recall": self.right / wanted if wanted else 0.0,
            "f1": 2 * self.right / (found + wanted) if found + wanted else 0.0,
        }


def skeleton(text: str | None) -> str:
    """Letters and digits only, so that spacing and punctuation width do not count."""
    return "".join(c for c in unicodedata.normalize("NFKC", text or "") if c.isalnum())


def plain(value: Any) -> Any:
    try:
        return float(value)
    except (TypeError, ValueError):
        return value


def limit_key(limit: Json) -> Fact:
    direction = limit["comparator"][0]
    return plain(limit["value"]), limit["unit"], direction, limit["concept"], limit["base"], limit["scope"]


def term_key(term: Json) -> Fact:
    return term["key"], plain(term["value"]), term["unit"]


def split(labels: list[Json], key: Callable[[Json], Fact]) -> tuple[set[Fact], set[Fact]]:
    """The required labels, and the optional ones."""
    return (
        {key(label) for label in labels if not label.get("optional")},
        {key(label) for label in labels if label.get("optional")},
    )


def score_limits(tally: Tally, name: str, parsed: Json, labels: Json) -> None:
    wanted, optional = split(labels["limits"], limit_key)
    found = {limit_key(limit) for limit in parsed["limits"]}
    # An optional label has no agreed concept. It excuses the same reading, or one finding with its figure.
    allowed = found & optional
    for label in sorted(optional - found, key=str):
        twins = sorted((f for f in found - wanted - allowed if f[:2] == label[:2]), key=str)
        allowed.update(twins[:1])
    tally.add(name, found, wanted, allowed)


def score_deadlines(tally: Tally, name: str, parsed: Json, labels: Json) -> None:
    def when(deadline: Json) -> Fact:
        return plain(deadline["amount"]), deadline["unit"], deadline["time"]

    wanted, optional = split(labels["deadlines"], lambda d: (str(d["chapter"]), *when(d), d["actor"]))
    any_actor = {label[:-1] for label in wanted | optional if label[-1] is None}
    found = set()
    for deadline in parsed["deadlines"]:
        if deadline["amount"] is None and deadline["time"] is None:
            continue
        place = (deadline["clause"].split(".")[0].split("~")[0], *when(deadline))
        for actor in deadline["actors"] or [None]:
            if place in any_actor:
                found.add((*place, None))
            if place not in any_actor or (*place, actor) in wanted:
                found.add((*place, actor))
    optional_places = {label[:-1] for label in optional}
    tally.add(name, found, wanted, {f for f in found if f[:-1] in optional_places})


def score_sentences(tallies: dict[str, Tally], name: str, parsed: Json, labels: Json) -> None:
    clauses = [(clause["path"], skeleton(clause["text"])) for clause in parsed["clauses"]]
    duties = [(duty, skeleton(duty["quote"])) for duty in parsed["duties"]]
    for label in labels["sentences"]:
        text = skeleton(label["text"])
        where = f"{name} {text[:40]}"
        paths = {path for path, body in clauses if text in body}
        wanted_path = next((path for path in label["paths"] if path in paths), label["paths"][0])
        tallies["paths"].add(where, {(path,) for path in paths}, {(wanted_path,)})

        stated = [d for d, quote in duties if text in quote or (quote in text and len(quote) > 0.8 * len(text))]
        pairs = {
            "duties": {(actor, d["modality"]) for d in stated for actor in d["actors"]},
            "sends": {(a, r) for d in stated for a in d["actors"] for r in d["recipients"] if a != r},
        }
        for kind, found in pairs.items():
            allowed = map(tuple, label.get(f"optional_{kind}", []))
            tallies[kind].add(where, found, set(map(tuple, label[kind])), allowed)


def score_quotes(tally: Tally, name: str, parsed: Json) -> None:
    """Every quote must stand in the clause that its fact cites."""
    clauses: dict[str, str] = defaultdict(str)
    for clause in parsed["clauses"]:
        clauses[clause["path"]] += skeleton(clause["text"])
    facts = [fact for kind in (*FACT_KINDS, "positions") for fact in parsed.get(kind, [])]
    cited = {(fact["clause"], skeleton(fact["quote"])) for fact in facts}
    tally.add(name, {(path, quote) for path, quote in cited if quote and quote in clauses[path]}, cited)


def score_pairs(tally: Tally, name: str, facts: list[Json], labels: list[Json], *fields: str) -> None:
    def pair(entry: Json) -> Fact:
        return tuple(entry[each] for each in fields)

    tally.add(name, set(map(pair, facts)), *split(labels, pair))


def score_cures(tally: Tally, name: str, parsed: Json, labels: list[Json]) -> None:
    def limit(entry: Json) -> Fact:
        return entry["concept"], entry["comparator"][0], plain(entry["value"])

    def cure(label: Json) -> Fact:
        return *limit(label), label["cure"], plain(label["amount"]), label["unit"]

    wanted, optional = split(labels, cure)
    judged = {label[:3] for label in wanted} - {label[:3] for label in optional}
    found = {(*limit(f), f["cure"], plain(f["cure_amount"]), f["cure_unit"]) for f in parsed["limits"]}
    tally.add(name, {f for f in found if f[:3] in judged}, {label for label in wanted if label[:3] in judged})


def score_statements(tally: Tally, name: str, parsed: Json, statements: list[Json]) -> None:
    duties = [(duty, skeleton(duty["quote"])) for duty in parsed["duties"]]
    for statement in statements:
        text = skeleton(statement["text"])
        # A piece can begin with its heading, and a quote can hold more than the piece.
        stated = [d for d, quote in duties if text in quote or (text.endswith(quote) and len(quote) > len(text) / 2)]
        stated = [d for d in stated if skeleton(d["action_text"])[-4:] in text]
        found: set[Fact] = {(actor, d["modality"]) for d in stated for actor in d["actors"]}
        wanted, optional = split(statement["duties"], lambda label: (label["actor"], label["modality"]))
        for label in statement["duties"]:
            pair = label["actor"], label["modality"]
            if pair in found and not label.get("optional") and not any(states(d, label) for d in stated):
                found = found - {pair} | {(*pair, "words or condition differ", label["words"], *label["condition"])}
        tally.add(f"{name} {text[:40]}", found, wanted, optional)


def states(duty: Json, label: Json) -> bool:
    return (
        label["actor"] in duty["actors"]
        and label["modality"] == duty["modality"]
        and skeleton(label["words"]) in skeleton(duty["action_text"])
        and all(skeleton(words) in skeleton(duty["condition"]) for words in label["condition"])
    )


def score_meaning(tallies: dict[str, Tally], name: str, parsed: Json, labels: Json) -> None:
    score_cures(tallies["cures"], name, parsed, labels["cures"])
    scope = [entry for entry in parsed["instruments"] if entry["instrument"] in SCOPE_KINDS]
    score_pairs(tallies["scope"], name, scope, labels["scope"], "instrument", "status")
    score_statements(tallies["statements"], name, parsed, labels["statements"])


def score_document(tallies: dict[str, Tally], name: str, parsed: Json, labels: Json) -> None:
    tallies["profile"].add(
        name,
        {(key, skeleton(parsed["profile"].get(key))) for key in labels["profile"]},
        {(key, skeleton(value)) for key, value in labels["profile"].items()},
    )
    score_limits(tallies["limits"], name, parsed, labels)
    terms = {term_key(term) for term in parsed["terms"] if term["key"] in TERM_KEYS}
    tallies["terms"].add(name, terms, *split(labels["terms"], term_key))
    score_deadlines(tallies["deadlines"], name, parsed, labels)
    score_sentences(tallies, name, parsed, labels)
    score_quotes(tallies["quotes"], name, parsed)
    if (positions := labels.get("meaning", {}).get("positions", labels.get("positions"))) is not None:
        score_pairs(tallies["positions"], name, parsed.get("positions", []), positions, "key", "answer")
    if "meaning" in labels:
        score_meaning(tallies, name, parsed, labels["meaning"])


def score(labels: Mapping[str, Json], run: Mapping[str, Json]) -> dict[str, Tally]:
    """A tally for each kind of fact. Both arguments are keyed by the name of the label file."""
    tallies: dict[str, Tally] = defaultdict(Tally)
    for name, label in labels.items():
        score_document(tallies, name, run[name], label)
    return dict(tallies)
