"""Invented agreements of a few sentences, read by the real extractor, for tests of the graph and the calendar."""

from functools import cache

from extractor import Library
from extractor.api.parsing import parse_bytes
from extractor.bundled import bundled_folder

NUMBERS = "一二三四五六七八九"
SUPERVISION = "基金托管人对基金管理人的业务监督和核查"


@cache
def drafted(*chapters, name="某某甲", manager="某某基金管理有限公司", custodian="某某银行股份有限公司"):
    """Each chapter is its title, a line end and its text. They are numbered from 2."""
    parties = f"托管协议当事人\n（一）基金管理人\n名称：{manager}\n（二）基金托管人\n名称：{custodian}"
    last = "争议解决方式\n争议交由北京仲裁委员会仲裁。"
    body = "\n".join(f"{number}、{text}" for number, text in zip(NUMBERS, (parties, *chapters, last), strict=False))
    text = f"{name}债券型证券投资基金托管协议\n\n基金管理人：{manager}\n基金托管人：{custodian}\n\n{body}\n"
    return parse_bytes(text.encode(), f"{name}.txt")


@cache
def samples():
    files = sorted((bundled_folder("corpus") / "documents").iterdir())
    return tuple(parse_bytes(file.read_bytes(), file.name) for file in files)


def library_of(folder, *agreements):
    library = Library(folder / "tuoguan.db")
    for agreement in agreements:
        library.add(agreement)
    return library


def outline(chain):
    """Each step as: the number of the step before it (0 for an event), the link, the actors, the recipients."""
    numbers = {step.key: number for number, step in enumerate(chain.steps, 1)}
    return [
        (numbers.get(step.after, 0), step.link, "+".join(step.actors), "+".join(step.recipients))
        for step in chain.steps
    ]
