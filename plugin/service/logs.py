"""One JSON object per line on standard error, with secrets blanked out."""

import json
import logging
import os
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

_SECRET_VARIABLES = ("MILEPOST_WEBHOOK_SECRET", "GITHUB_TOKEN", "GH_TOKEN", "JIRA_TOKEN")
_SECRET_SHAPES = (
    r"\b(?:gh[pousr]|github_pat)_[\w.-]+",
    r"\beyJ[\w-]+\.[\w-]+\.[\w-]+",  # an App's signed login
    r"(?<=://)[^/\s]*:[^/\s]*(?=@)",  # a password in a URL
    r"-----BEGIN [A-Z ]*PRIVATE KEY-----[^-]*",
)
_SHORTEST_SECRET = 4

_logger = logging.getLogger("milepost")


def log(event: str, level: int = logging.INFO, *, trace: bool = False, **fields: Any) -> None:
    _logger.log(level, event, exc_info=trace, extra={"fields": fields})


def start_logging() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonLines(os.environ.get(name, "").strip() for name in _SECRET_VARIABLES))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    _logger.setLevel(logging.INFO)
    # It warns whenever two requests arrive together.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)


class _JsonLines(logging.Formatter):
    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__()
        exact = [re.escape(secret) for secret in sorted(secrets, key=len)[::-1] if len(secret) >= _SHORTEST_SECRET]
        self._secret = re.compile("|".join([*exact, *_SECRET_SHAPES]))

    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "event": record.getMessage(),
            **getattr(record, "fields", {"logger": record.name}),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps({key: self._blank(value) for key, value in line.items() if value is not None})

    def _blank(self, value: object) -> object:
        return value if isinstance(value, int | float) else self._secret.sub("[secret]", str(value))
