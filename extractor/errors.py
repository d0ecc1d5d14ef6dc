"""The errors that a user can cause and mend. Each message is one line that names the thing and the cause."""


class TuoguanError(Exception):
    """Base of every error that the command line shows without a traceback."""


class DocumentError(TuoguanError):
    """A file cannot be read as a custody agreement. `cause_zh` says the same as `cause`, for reviewers."""

    def __init__(self, file: str, cause: str, cause_zh: str) -> None:
        super().__init__(file, cause, cause_zh)
        self.file = file
        self.cause = cause
        self.cause_zh = cause_zh

    def __str__(self) -> str:
        return f"{self.file}: {self.cause}"


class LibraryError(TuoguanError):
    """The library cannot be opened or written."""


class NotFoundError(TuoguanError):
    """No fund, version, clause or fact, or more than one, answers to the name given."""


class InputError(TuoguanError):
    """An argument or a supporting file (a playbook, a holiday list, an output path) is wrong."""
