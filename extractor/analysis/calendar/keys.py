"""Names for deadlines that hold from one version of an agreement to the next."""

from collections import Counter
from hashlib import sha256

from extractor.model import Agreement
from extractor.text.normalise import skeleton
from extractor.vocabulary import shape

_NUMBER = shape("[0-9①-⑳零〇一二两三四五六七八九十百]+", "第十二条")


def deadline_keys(agreement: Agreement) -> dict[int, str]:
    """By id. Of the clause's title and the words around the figure, without numbers; equal ones go by their order."""
    headings = {clause.path: clause.heading or "" for clause in agreement.clauses}
    seen: Counter[str] = Counter()
    keys = {}
    for each in agreement.deadlines:
        before, after = each.quote[: each.focus_start - each.start], each.quote[each.focus_end - each.start :]
        words = "|".join(_NUMBER.sub("", skeleton(part)) for part in (headings.get(each.clause, ""), before, after))
        seen[words] += 1
        keys[each.id] = sha256(f"{words}|{seen[words]}".encode()).hexdigest()[:16]
    return keys
