"""What the order of a list's tokens shows before the list is read."""

from extractor.extract.limits.formula.parts import GENERAL
from extractor.extract.limits.formula.tokens import Token, Tokens, roles_in
from extractor.vocabulary.holdings import is_within


def with_one_first(tokens: Tokens) -> Tokens:
    """发行人相同的 is 同一发行人, and 单一债券发行人 is 单一发行人债券."""
    roles = [token.role for token in tokens]
    for one in range(len(tokens) - 2):
        if roles[one : one + 3] == ["one", "kind", "grouping"] and tokens[one + 2].id != "kind":
            return (*tokens[: one + 1], tokens[one + 2], tokens[one + 1], *tokens[one + 3 :])
    at = next((at for at, token in enumerate(tokens) if token.role == "same" and at), None)
    return (
        tokens if at is None else (*tokens[: at - 1], Token("one", tokens[at].words), tokens[at - 1], *tokens[at + 1 :])
    )


def without_mere_names(tokens: Tokens) -> Tokens:
    """Unknown words do no harm in a name whose meaning is given: 高流动性资产(指…), 甲、乙等高风险品种."""
    tokens = tuple(token for token in tokens if token.role != "idle")
    roles = [token.role for token in tokens]

    def only_names(at: int) -> bool:
        if roles[at : at + 2] != ["unknown", "kind"]:
            return False
        after = tokens[at + 2].inner if at + 2 < len(tokens) else ()
        sums_up = at > 1 and roles[at - 1] == "such_as" and tokens[at + 1].id == "asset"
        return sums_up or (bool(after) and after[0].role == "meaning" and "kind" in roles_in(after))

    return tuple(token for at, token in enumerate(tokens) if not only_names(at))


def lists_alternatives(tokens: Tokens) -> bool:
    """(银行间市场与交易所市场合并计算) names two places, and no holding is in both."""
    subjects = [token.criteria[0].subject for token in tokens if token.role == "narrowing"]
    return len(set(subjects)) < len(subjects)


def afterthoughts(tokens: Tokens) -> list[str]:
    """Brackets right after a figure that name holdings, and do not say whether those are in or out."""
    first = next((token for token in tokens if token.role != "idle"), None)
    roles = roles_in(first.inner) if first else set()
    says_how = roles & {"including", "meaning", "without", "excepted", "not_counted", "less", "net"}
    return (
        [first.words]
        if first and roles & {"kind", "narrowing"} and not says_how and not lists_alternatives(first.inner)
        else []
    )


def says_nothing_new(term: str, aside: Tokens) -> bool:
    """股票(含…的股票) are all stocks, whatever the words in between."""
    named = [token for token in aside if token.role != "idle"]
    roles = [token.role for token in named]
    if term in GENERAL or roles[:1] != ["including"] or roles[-2:] != ["of", "kind"] or "unknown" not in roles:
        return False
    return is_within(named[-1].id, term) and not set(roles[1:]) & {"and", "pause", "without", "excepted", "less"}
