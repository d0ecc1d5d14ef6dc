"""How markup is put into words."""

from extractor.model import Markup
from extractor.vocabulary.entries import Language, label

_LONGEST_QUOTE = 30


def markup_phrase(phrase_id: str, language: Language, **blanks: object) -> str:
    return label("markup_phrases", phrase_id, language).format(**blanks)


def markup_label(markup: Markup, language: Language) -> str:
    """What it is, whose and of when: 批注 某某 2026-03-09 14:30 已解决."""
    kind = "reply" if markup.reply_to else f"moved_{markup.kind}" if markup.moved else markup.kind
    parts = [markup_phrase(kind, language), markup.author or markup_phrase("no_author", language)]
    parts += [(markup.date or "").replace("T", " "), markup_phrase("resolved", language) * markup.resolved]
    return " ".join(filter(None, parts))


def markup_words(markup: Markup, language: Language) -> str:
    """On one line, with ¶ for a paragraph's end."""
    if markup.kind != "comment":
        return markup.text.replace("\n", "¶")
    text, quote = (" ".join(each.split()) for each in (markup.text, markup.quote))
    words = quote[:_LONGEST_QUOTE] + "..." * (len(quote) > _LONGEST_QUOTE)
    return markup_phrase("on_words", language, text=text, words=words) if quote and not markup.reply_to else text
