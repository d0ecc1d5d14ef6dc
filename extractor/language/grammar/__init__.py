"""From tagged words to phrases, lists, subjects, predicates and conditions."""
