"""Reads facts from a clause tree: tags the parts of each sentence, then composes them."""

from extractor.model import Agreement, Document


def extract_agreement(document: Document) -> Agreement:
    # Imported late, so that the rules' light modules can be used without loading spaCy.
    from extractor.extract.agreement import read_facts

    return read_facts(document)
