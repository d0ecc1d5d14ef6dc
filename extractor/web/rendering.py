"""Fills the templates. Every value is escaped, so an agreement's text, a file's name and a note stay text."""

from functools import cache, partial
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from extractor.store.labels import field_label, topic_label
from extractor.vocabulary import Language, entries, label
from extractor.vocabulary.markup import markup_label, markup_words
from extractor.web.links import fund_ref
from extractor.web.messages import message


def render(template: str, language: Language, /, **context: Any) -> str:
    return _environment(language).get_template(template).render(context)


@cache
def _environment(language: Language) -> Environment:
    # In a folder of their own, since Datasette looks in a plugin's templates/ for its own pages first.
    environment = Environment(
        loader=PackageLoader("extractor.web", "templates/workbench"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: "" if value is None else value,
    )
    environment.globals.update(
        language=language,
        t=lambda key, /, **values: message(key, language, **values),
        label=partial(label, language=language),
        field_label=partial(field_label, language=language),
        topic_label=partial(topic_label, language=language),
        entries=entries,
        markup_label=partial(markup_label, language=language),
        markup_words=partial(markup_words, language=language),
    )
    environment.filters["fund_ref"] = fund_ref
    return environment
