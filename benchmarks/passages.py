"""`python -m benchmarks.passages`: how many short labelled passages are read wholly right."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

import click

from benchmarks.command import Command
from benchmarks.scoring import SCOPE_KINDS, Json, plain, skeleton
from extractor.errors import InputError
from extractor.export.json_output import to_json
from extractor.extract import extract_agreement
from extractor.model import Agreement
from extractor.read import read_source
from extractor.structure import build_document

SETS = Path(__file__).with_name("wording")
_THIRD = re.compile("^（三）")
_FRAME = """某某混合型证券投资基金托管协议
基金管理人：某某基金管理有限公司
基金托管人：某某银行股份有限公司
一、基金托管协议当事人
名称见封面。
二、{chapter}
{text}
三、托管协议的效力
本协议一式两份。"""


def load_passages(file: Path) -> list[Json]:
    try:
        return [json.loads(line) for line in file.read_text(encoding="utf-8-sig").splitlines() if line.strip()]
    except (OSError, ValueError) as error:
        raise InputError(f"{file}: cannot be read as JSON Lines in UTF-8: {error}") from error


def passage_agreement(passage: Json) -> Agreement:
    # Right after the frame's 二、, a passage that opens with （三） would be taken for the third chapter.
    words = _THIRD.sub("（一）", passage["text"])
    text = _FRAME.format(chapter=passage["chapter"], text=words).replace("\n", "\n\n")
    return extract_agreement(build_document(read_source(text.encode(), "passage.txt")))


def read_passage(passage: Json) -> Json:
    reading: Json = to_json(passage_agreement(passage))
    return reading


def faults(passage: Json, reading: Json) -> list[str]:
    """Each required label that no fact meets, and each fact that no label allows."""
    return [
        fault for kind, judge in _JUDGES.items() if kind in passage for fault in judge(passage[kind], reading[kind])
    ]


def _unmatched(labels: list[Json], facts: list[Json], meets: Callable[[Json, Json], bool]) -> Iterator[str]:
    for label in labels:
        if not label.get("optional") and not any(meets(fact, label) for fact in facts):
            yield f"missed {json.dumps(label, ensure_ascii=False)}"


def _holds(text: str | None, words: str | None) -> bool:
    return skeleton(words) in skeleton(text)


def _duties(labels: list[Json], duties: list[Json]) -> Iterator[str]:
    def meets(duty: Json, label: Json) -> bool:
        return (
            label["actors"][0] in duty["actors"]
            and duty["modality"] == label["modality"]
            and _holds(duty["action_text"], label["words"])
            and all(_holds(duty["condition"], words) for words in label["condition"])
            and not any(_holds(duty["condition"], words) for words in label.get("not_condition", ()))
        )

    yield from _unmatched([label | {"actors": [actor]} for label in labels for actor in label["actors"]], duties, meets)
    # Readers differ on where one duty ends, so a duty is allowed by its sentence's actors and modalities.
    for duty in duties:
        alike = [x for x in labels if x["modality"] == duty["modality"] and _holds(duty["quote"], x["words"])]
        for actor in duty["actors"]:
            if not any(actor in label["actors"] or not label["actors"] for label in alike):
                yield f"extra {actor} {duty['modality']} {duty['action_text']}"


def _limits(labels: list[Json], limits: list[Json]) -> Iterator[str]:
    def cure(entry: Json) -> tuple[object, ...]:
        return plain(entry["value"]), entry["cure"], plain(entry["cure_amount"]), entry["cure_unit"]

    yield from _unmatched(labels, limits, lambda limit, label: cure(limit) == cure(label))
    required = set(map(cure, labels))
    either_way = {plain(label["value"]) for label in labels if label.get("optional")}
    yield from (f"extra {found}" for found in map(cure, limits) if found not in required and found[0] not in either_way)


def _instruments(labels: list[Json], instruments: list[Json]) -> Iterator[str]:
    def pair(entry: Json) -> tuple[str, str]:
        return entry["instrument"], entry["status"]

    yield from _unmatched(labels, instruments, lambda instrument, label: pair(instrument) == pair(label))
    extra = set(map(pair, instruments)) - set(map(pair, labels))
    yield from (f"extra {kind} {status}" for kind, status in sorted(extra) if kind in SCOPE_KINDS)


def _deadlines(labels: list[Json], deadlines: list[Json]) -> Iterator[str]:
    def same_time(deadline: Json, label: Json) -> bool:
        if "words" in label:
            return _holds(deadline["focus"], label["words"]) or _holds(label["words"], deadline["focus"])
        return all(plain(deadline[field]) == plain(label.get(field)) for field in ("amount", "unit", "time"))

    def meets(deadline: Json, label: Json) -> bool:
        same_actors = not label["actors"] or set(deadline["actors"]) == set(label["actors"])
        return same_time(deadline, label) and same_actors and _holds(deadline["trigger"], label.get("trigger"))

    due = [deadline for deadline in deadlines if deadline["kind"] in ("fixed", "prompt")]
    yield from _unmatched(labels, due, meets)
    yield from (f"extra {each['focus']}" for each in due if not any(same_time(each, label) for label in labels))


def _positions(labels: list[Json], positions: list[Json]) -> Iterator[str]:
    def pair(entry: Json) -> tuple[str, str]:
        return entry["key"], entry["answer"]

    yield from _unmatched(labels, positions, lambda position, label: pair(position) == pair(label))
    yield from (f"extra {key} {answer}" for key, answer in sorted(set(map(pair, positions)) - set(map(pair, labels))))


_JUDGES = {
    "duties": _duties,
    "limits": _limits,
    "instruments": _instruments,
    "deadlines": _deadlines,
    "positions": _positions,
}


@click.command(cls=Command)
@click.argument("files", nargs=-1, type=click.Path(path_type=Path))
@click.option("--errors", is_flag=True, help="List each passage that is misread, with its faults.")
def main(files: tuple[Path, ...], errors: bool) -> None:
    """Count the passages that are read wholly right: those of FILES, or else of benchmarks/wording."""
    for file in files or sorted(SETS.glob("*.jsonl")):
        right: Counter[str] = Counter()
        passages = load_passages(file)
        for passage in passages:
            found = faults(passage, read_passage(passage))
            right[passage.get("kind", "positions")] += not found
            if found and errors:
                click.echo("\n    ".join([f"{file.stem} {passage['id']}: {passage['text']}", *found]))
        totals = Counter(passage.get("kind", "positions") for passage in passages)
        by_kind = ", ".join(f"{kind} {right[kind]}/{total}" for kind, total in totals.items())
        click.echo(f"{file.stem}: {right.total()} of {len(passages)} right ({by_kind})")


if __name__ == "__main__":
    main()
