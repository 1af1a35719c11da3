"""Collects oddities so that each kind makes one sentence, however many issues have it."""

from ...solver.wording import listed

_LONGEST_QUOTE = 40


class Notes:
    def __init__(self) -> None:
        self._cases: dict[str, dict[str, None]] = {}

    def add(self, sentence: str, case: str = "") -> None:
        """The cases take the place of {} in the sentence."""
        self._cases.setdefault(sentence, {}).update({case: None} if case else {})

    def sentences(self) -> tuple[str, ...]:
        return tuple(
            sentence.replace("{}", listed(list(cases), 3), 1) if cases else sentence
            for sentence, cases in self._cases.items()
        )


def quoted(text: str) -> str:
    text = " ".join(text[: 4 * _LONGEST_QUOTE].split())
    return f"'{text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + '…'}'"
