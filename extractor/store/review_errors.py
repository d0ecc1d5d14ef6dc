"""What is wrong with a review, in Chinese too, since reviewers read it in the workbench."""

from extractor.errors import InputError
from extractor.vocabulary import label


class ReviewError(InputError):
    def __init__(self, message: str, message_zh: str) -> None:
        super().__init__(message, message_zh)
        self.message = message
        self.message_zh = message_zh

    def __str__(self) -> str:
        return self.message


def field_names_zh(*names: str) -> str:
    return "".join(f"“{label('fact_fields', name, 'zh')}”" for name in names)


def field_error(name: str, fault: str, fault_zh: str) -> ReviewError:
    return ReviewError(f"{name} {fault}", field_names_zh(name) + fault_zh)
