"""A file's comments and tracked changes in a terminal."""

from collections import defaultdict
from collections.abc import Iterable

from extractor.model import Clause, Markup
from extractor.vocabulary import Language
from extractor.vocabulary.markup import markup_label, markup_words


def markup_line(markup: Markup, language: Language) -> str:
    return f"{'  ' if markup.reply_to else ''}> [{markup_label(markup, language)}] {markup_words(markup, language)}"


def lines_by_paragraph(
    clauses: Iterable[Clause], markup: Iterable[Markup], language: Language
) -> defaultdict[tuple[str, int], list[str]]:
    """By the clause's path and the paragraph's rank in it."""
    texts, lines = {clause.path: clause.text for clause in clauses}, defaultdict(list)
    for each in markup:
        if each.clause is not None and each.clause in texts:
            lines[each.clause, texts[each.clause].count("\n", 0, each.start)].append(markup_line(each, language))
    return lines
