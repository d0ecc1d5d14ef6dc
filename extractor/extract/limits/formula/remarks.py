"""What the rest of a sentence, or a neighbour, says of a limit: 国债除外, 其中现金不包括…, 在扣除保证金后."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from extractor.extract.limits.formula.lists import read_gloss, read_list
from extractor.extract.limits.formula.parts import UNNAMED, Gloss, Parts, narrowed
from extractor.extract.limits.formula.tokens import Token, Tokens, roles_in, tokens_of, words_of
from extractor.language.tagging.recipes import any_pattern, patterns_of
from extractor.model import Holdings
from extractor.vocabulary import entries, shape
from extractor.vocabulary.holdings import TOTALS

_GLOSSES = {"including", "meaning", "without"}
_CLOSERS = {"excepted", "counted_in", "not_counted"}
_OPENS_A_REMARK = shape(r"{but}|{opens_gloss}|{just_named}|此处|本?基金|且|并|{if}", "但是")
_BY_ISSUER = shape(
    r"(?<!债项)(?<!的)(?:信用)?评级(?:均|一律|,)?(?:{means}|指|为|以|采用|依照|参照|按照?|依据)(?:发行人的?|其)?主体",
    "上述评级指主体评级",
)
_IS_A_STATEMENT = shape(r"{states_something}", "可投资")
_MAY_BEAR = shape(r"{bears_on_a_limit}", "不受此限")
_OPENS_A_DEFINITION = shape(r"{just_named}|[^,]{0,4}所称", "本项所称证券有股票、债券")
_TAKES_PART = shape(r"{taking_part}", "若本基金参与股指期货交易")
_SETS_A_CASE = shape(r"^(?:{but})?(?:{if}|当|一旦|凡|自|待|仅|只)|(?<![目标]){closes_a_case}$", "规模较小时")


@dataclass(slots=True)
class Remarks:
    said: Parts = field(default_factory=Parts)
    """Its `added` are holdings that are only named, for the limits that follow to be about."""
    is_nominal: bool = False
    """They are named in a phrase that says nothing by itself, such as 对于港股通标的股票."""
    doubts: list[str] = field(default_factory=list)
    """Words near them that were not understood. They matter only if a limit is about those holdings."""
    unknown: list[str] = field(default_factory=list)
    """Phrases that name nothing known and state nothing. A limit that names no holdings may be about them."""
    subject_doubts: list[str] = field(default_factory=list)
    """Words that were not understood in what may be the subject of the next limit."""
    left_out_ahead: list[Holdings] = field(default_factory=list)
    """除…外 speaks of what follows it."""
    counted_in: list[Holdings] = field(default_factory=list)
    rates_issuers: bool = False


@lru_cache(maxsize=1024)
def read_remarks(text: str, *, are_apart: bool = False) -> Remarks:
    """In a sentence that is apart from the limit's own, a case is the case of some other statement."""
    remarks = Remarks(rates_issuers=bool(_BY_ISSUER.search(text)))
    for piece in _pieces(tokens_of(plainly(text))):
        counts = next((at for at, token in enumerate(piece) if token.role in ("counted_in", "not_counted")), None)
        verb = next((at for at, token in enumerate(piece) if token.role in _GLOSSES), None)
        term = read_list(piece[:verb]) if verb and "excepted" not in roles_in(piece) else None
        if counts is not None:
            _read_counted_in(piece, counts, remarks)
        elif (
            verb and term and term.added and not (are_apart and (len(term.added) > 1 or _is_a_statement(piece[:verb])))
        ):
            remarks.said.glosses += [_gloss(each, term.unread, piece, verb) for each in term.added]
        else:
            _read_piece(piece, remarks, are_apart)
    return remarks


def plainly(text: str) -> str:
    """Without the remarks that say nothing of a formula, and with its roundabout words made plain."""
    for name, pattern in patterns_of("rewordings").items():
        text = pattern.sub(entries("rewordings")[name].means, text)
    return any_pattern("idle_remarks").sub(",", text)


def _pieces(tokens: Tokens) -> Iterator[Tokens]:
    """Cut at the commas that end a remark, and not at those inside one."""
    phrases: list[list[Token]] = [[]]
    for token in tokens:
        if token.role == "pause":
            phrases.append([])
        else:
            phrases[-1].append(token)
    piece: Tokens = ()
    for phrase in (tuple(each) for each in phrases if roles_in(tuple(each))):
        if piece and not _goes_on(piece, phrase):
            yield piece
            piece = ()
        piece += (Token("pause", ","), *phrase) if piece else phrase
    if piece:
        yield piece


def _goes_on(piece: Tokens, phrase: Tokens) -> bool:
    roles, own = roles_in(piece), roles_in(phrase)
    first = next((token.role for token in phrase if token.role not in ("idle", "that")), None)
    if roles & _CLOSERS:
        return False
    if first in (*_CLOSERS, "likewise") or (first in ("and", "less") and "kind" in roles):
        return True
    if not roles & _GLOSSES:
        return first in _GLOSSES and "kind" in roles and len(piece) < len(phrase)
    return first in _GLOSSES or not (own & {*_GLOSSES, *_CLOSERS} or _OPENS_A_REMARK.match(words_of(phrase)))


def _read_piece(piece: Tokens, remarks: Remarks, is_apart: bool) -> None:
    words, read, said = words_of(piece).strip("。;"), read_list(piece), remarks.said
    (read.added if read.added or not said.added else remarks.counted_in).extend(read.also)
    is_statement = _is_a_statement(piece)
    sets_a_case = not is_apart and _SETS_A_CASE.search(words) and not _TAKES_PART.match(words)
    may_be_its_subject = not (is_apart or is_statement) and roles_in(piece) & {
        "kind",
        "narrowing",
        "grouping",
        "figure",
    }
    defines = (
        _OPENS_A_DEFINITION.match(words) and sum(token.role == "kind" for token in piece) > 2 and not read.left_out
    )
    if (is_apart and defines) or (read.unread and (_MAY_BEAR.search(words) or sets_a_case)):
        said.unread.append(words)
        return
    remarks.subject_doubts += read.unread if may_be_its_subject else []
    remarks.unknown += [words] if read.unread and not (is_statement or read.added) else []
    doubts = _doubts(piece) if is_statement else read.unread if is_apart else []
    said.glosses += read.glosses
    said.asides += read.asides
    named = [each for each in read.added if each.kind not in TOTALS or not (is_statement or read.unread or is_apart)]
    is_general = all(each.kind in (UNNAMED, "asset", "security") for each in named)
    if named and said.added and is_general and (read.points_back or named[0].kind == UNNAMED):
        said.added = narrowed(said.added, [Holdings(UNNAMED, each.criteria) for each in named])
        remarks.doubts += doubts
    elif named and said.added and read.points_back:
        said.added = narrowed(said.added, named)
        remarks.doubts += doubts
    elif named and not (is_general and is_statement and not named[0].criteria):
        is_described = bool(said.added) and said.added[0].kind == UNNAMED
        within = narrowed(said.added, named) if remarks.is_nominal and said.added else named
        said.added = narrowed(named, said.added) if is_described else within
        remarks.is_nominal, remarks.doubts = not is_statement, doubts
    if not read.unread:
        (remarks.left_out_ahead if words.startswith("除") else said.left_out).extend(read.left_out)
        said.netted += read.netted
        said.when += read.when
        said.nets |= read.nets
        said.quantities = read.quantities or said.quantities
    said.per = read.per or said.per


def _is_a_statement(piece: Tokens) -> bool:
    return bool(_TAKES_PART.match(words_of(piece))) or any(
        _IS_A_STATEMENT.match(token.words) for token in piece if token.role in ("idle", "unknown")
    )


def _doubts(piece: Tokens) -> list[str]:
    """Unknown words just before a noun or a 的, where they may narrow it."""
    pairs = pairwise(token for token in piece if token.role != "idle")
    return [one.words for one, other in pairs if one.role == "unknown" and other.role in ("kind", "narrowing", "of")]


def _read_counted_in(piece: Tokens, verb: int, remarks: Remarks) -> None:
    """甲计入上述比例 widens the limit, and 甲计入乙 the term."""
    what, term = read_list(piece[:verb]), read_list(piece[verb + 1 :])
    is_in = piece[verb].role == "counted_in"
    if not what.added:
        what, term = term, Parts(unread=what.unread)
    if what.unread or term.unread or not what.added:
        remarks.said.unread.append(words_of(piece).strip("。;"))
    elif term.added:
        sides = (what.added, what.left_out) if is_in else ([], what.added)
        remarks.said.glosses += [Gloss(each.kind, *sides, [], criteria=each.criteria) for each in term.added]
    else:
        (remarks.counted_in if is_in else remarks.said.left_out).extend(what.added)


def _gloss(term: Holdings, unread: list[str], piece: Tokens, verb: int) -> Gloss:
    gloss = read_gloss(term.kind, piece[verb:])
    gloss.criteria = term.criteria
    gloss.unread = [words_of(piece).strip("。;")] if unread or gloss.unread else []
    return gloss
