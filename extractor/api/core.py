"""Opening a library and reading funds from it, which every feature builds on."""


class LibraryCore:
    pass
