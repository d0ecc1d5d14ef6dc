"""Plants edits at random in an agreement, amid a noise of things that are no changes."""

import random
import re
from collections import Counter
from dataclasses import dataclass, replace

from extractor.extract import extract_agreement
from extractor.model import PREAMBLE, Clause, Place

NEW_CLAUSES = [
    "台风预警生效期间，双方改用备用机房联络，并在预警解除后补办手续。",
    "夜间值班人员的名单每逢换岗即行交换，遗漏者自担其果。",
]
REWRITES = {
    "figure": (r"(?<![\d.,+/-])\d{1,2}(?= ?%(?! ?[-—–~－至]))", lambda found: str(int(found) + 7)),
    "deadline": (r"(?<![\d.+-])\d{1,2}(?= ?个(?:工作|交易)日内(?!到期))", lambda found: str(int(found) + 4)),
    "actor": (r"(?<![本任原时的])基金管理人(?=应|负责|有权)", lambda _: "基金托管人"),
    "modality": (r"(?<=[人方])应(?:当|(?=[在于按及将]))", lambda _: "有权"),
    "content": (r"(?<=[的，])相关(?![当方])", lambda _: "种种"),
    None: (r"(?<![人方不相对])应当", lambda _: "应"),
}
WIDTHS = str.maketrans("，；：（）,;:()", ",;:()，；：（）")


@dataclass(eq=False)
class Draft:
    clause: Clause
    parent: "Draft | None"
    text: str
    positions: list[float]
    old_path: str | None
    path: str = ""


@dataclass(frozen=True)
class Planted:
    status: str
    old: str | None
    new: str | None
    substance: str | None = None


def edited(agreement, seed):
    """A new version, read afresh, and what was planted in it."""
    chance = random.Random(seed)
    drafts = {}
    for clause in agreement.clauses:
        drafts[clause.path] = Draft(clause, drafts.get(clause.parent), clause.text, [*clause.positions], clause.path)
    drafts = list(drafts.values())
    uses = Counter(line for draft in drafts for line in draft.text.split("\n"))
    # An edit of wording that stands twice could be laid at either door.
    free = [each for each in drafts if each.clause.topic != "parties" and len(each.text) > 20]
    free = [each for each in free if all(uses[line] == 1 for line in each.text.split("\n"))]
    chance.shuffle(free)
    plants = [*_rewrite(free, chance), *_rearrange(drafts, free, chance)]
    document = _document(agreement, drafts, chance)
    return extract_agreement(document), [
        Planted(status, draft.old_path, None if status == "removed" else draft.path, kind)
        for status, draft, kind in plants
    ]


def _rewrite(free, chance):
    for kind, (pattern, rewritten) in [*REWRITES.items()] * 2:
        if draft := next((each for each in free if re.search(pattern, each.text)), None):
            free.remove(draft)
            found = chance.choice(list(re.finditer(pattern, draft.text)))
            draft.text = draft.text[: found.start()] + rewritten(found[0]) + draft.text[found.end() :]
            yield "changed", draft, kind


def _rearrange(drafts, free, chance):
    parents = {draft.parent for draft in drafts}
    # From different chapters, so that no edit can be read as another.
    leaves = {each.clause.topic: each for each in free if each.parent and each not in parents}
    moved, its_neighbour, removed, *neighbours = chance.sample(list(leaves.values()), min(len(leaves), 5))
    for draft in (moved, removed):
        drafts.remove(draft)
    _put_after(its_neighbour, moved, drafts)
    yield from (("moved", moved, "place"), ("removed", removed, None))
    for text, neighbour in zip(NEW_CLAUSES, neighbours, strict=False):
        added = Draft(replace(neighbour.clause, heading=None), None, text, [0], None)
        _put_after(neighbour, added, drafts)
        yield "added", added, None


def _put_after(neighbour, draft, drafts):
    drafts.insert(drafts.index(neighbour) + 1, draft)
    draft.parent, draft.clause = neighbour.parent, replace(draft.clause, topic=neighbour.clause.topic)
    draft.positions = [neighbour.positions[-1] + (index + 1) / 100 for index in range(len(draft.positions))]


def _document(agreement, drafts, chance):
    profile = agreement.profile
    names = {profile.manager: "某某基金管理有限公司", profile.custodian: "某某银行股份有限公司"}

    def disguised(text):
        for name, other in names.items():
            text = text.replace(name, other)
        return text

    ranks = sorted(position for draft in drafts for position in draft.positions)
    numbers, clauses = Counter(), []
    for draft in drafts:
        numbers[draft.parent] += draft.old_path != PREAMBLE
        draft.path = f"{draft.parent.path}.{numbers[draft.parent]}" if draft.parent else str(numbers[None])
        text = disguised(draft.text)
        if chance.random() < 0.3:
            text = re.sub(r"(?<!\d)[,:]|[，；：（）;()]", lambda mark: mark[0].translate(WIDTHS), text)
        if chance.random() < 0.3:
            text = re.sub(r"(\d+%)", r" \1 ", text.replace(" ", ""))
        clause = replace(
            draft.clause,
            path=draft.path,
            parent=draft.parent and draft.parent.path,
            number=f"{numbers[draft.parent]}.",
            text=text,
            positions=tuple(map(ranks.index, draft.positions)),
            places=(Place(0),),
        )
        clauses.append(clause)
    document = agreement.document
    return replace(
        document, clauses=tuple(clauses), cover=disguised(document.cover), signature=disguised(document.signature)
    )
