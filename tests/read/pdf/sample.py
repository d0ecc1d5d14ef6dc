"""A small invented agreement, and ways to draw it with one trait changed."""

from extractor.read import read_source
from extractor.structure import build_document
from extractor.text.normalise import normalise
from tests.made_pdfs import Pdf

text = Pdf.text
HEAD = ["某某债券型证券投资基金托管协议", "一、基金托管人对基金管理人的业务监督和核查", "（一）托管人查看下列比例："]
OPENING = "（1）单个发行人的证券不得超过净值的"
TAIL = [
    "（2）回购最长为1年。",
    "（二）行情变化造成越限的，管理人应在10个交易日内调整，并把经过写成书面材料交给托管人存档。",
    "二、基金费用",
    "（一）托管费的年费率是0.05%，应在次月第3日15:00前付清。",
]
PARAGRAPHS = [*HEAD, OPENING + "10%；", *TAIL]
# Where the figure of the first limit stands.
X, Y = 304, 648


def width(words, size=12):
    return size / 2 * len(words.encode("gbk"))


def page(figure=None):
    """With `figure` drawn in the place of 10%；"""
    below = f"q 1 0 0 1 0 -96 cm {Pdf.page(TAIL)} Q\n"
    return Pdf.page([*HEAD, OPENING]) + (text("10%；", X, Y) if figure is None else figure) + below


def styled(state, content):
    return f"q {state} {content} Q\n"


def reading(data):
    """The clauses without regard to spaces, and the notices by their codes."""
    document = build_document(read_source(data, "sample"))
    clauses = {"cover": normalise(document.cover)} | {each.path: normalise(each.text) for each in document.clauses}
    return clauses, {notice.code: notice.message for notice in document.notices}


def read(*pages, **options):
    return reading(Pdf.file(pages, **options))


def clean(changes=()):
    return reading("\n".join(PARAGRAPHS).encode())[0] | {
        path: normalise(words) for path, words in dict(changes).items()
    }


def assert_clean(found, *codes, changes=()):
    clauses, notices = found
    assert clauses == clean(changes), (dict(clauses.items() - clean(changes).items()), notices)
    assert sorted(notices) == sorted(codes), notices
    assert all("page " in message for message in notices.values()), notices
