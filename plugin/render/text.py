"""What all writers do to text before they escape it."""

import re
from itertools import groupby
from urllib.parse import quote, urlsplit

from .document import Code, Reference, Span, Strong, Text

INVISIBLE = "\u200b"
"""A zero-width space: it breaks up a sequence that a tracker would act on, and shows as nothing."""

COMMAND_START = re.compile(r"/|milepost\b", re.IGNORECASE)

# Control characters, direction overrides and lone surrogates.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_SPACE = re.compile(r"\s+")


def one_line(text: str) -> str:
    """The text on one line, with nothing that moves a cursor or reverses what follows."""
    return _SPACE.sub(" ", _UNPRINTABLE.sub("", text))


def spans(text: Text) -> list[Span]:
    """The text's spans, each on one line. Plain neighbours are joined, so that "@" then "name" is seen whole."""
    found: list[Span] = []
    for is_plain, run in groupby(text if isinstance(text, tuple) else (text,), lambda span: isinstance(span, str)):
        if is_plain:
            found.append(one_line("".join(map(str, run))))
        else:
            found += [tidy for span in run if not isinstance(span, str) and (tidy := _tidied(span)).text.strip()]
    return found


def _tidied(span: Strong | Code | Reference) -> Strong | Code | Reference:
    if isinstance(span, Reference):
        return Reference(one_line(span.text), web_address(span.url))
    return type(span)(one_line(span.text))


def plain(text: Text) -> str:
    return "".join(span if isinstance(span, str) else span.text for span in spans(text))


def web_address(url: str | None) -> str | None:
    """An http(s) URL with nothing in it that could end a link in any markup; None for any other."""
    if not url or url != one_line(url):
        return None
    try:
        parts = urlsplit(url)
    except ValueError:
        return None
    if parts.scheme not in ("http", "https") or not parts.hostname or "@" in parts.netloc:
        return None
    return quote(url.strip(), safe=":/?=&%#")
