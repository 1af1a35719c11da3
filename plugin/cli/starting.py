"""The init command."""

import os
import shlex
from pathlib import Path

from ...adapters.config import Config
from ...solver import InputError
from ..starter import starter_config
from .inputs import LOCAL_CONFIG, load_inputs
from .options import Planning
from .output import print_text, write_file
from .progress import progress

_STANDARD_OUTPUT = Path("-")
_FOR_THE_BOT = {
    "github": f"The bot uses it once it is on the default branch, as {LOCAL_CONFIG.as_posix()}.",
    "jira": "The bot uses it once it is stored in the project; docs/jira.md says how.",
}


def run_init(source: str, output: Path | None) -> None:
    kind = source.partition(":")[0].lower()
    path = output or (Path("milepost.yml") if kind == "jira" else LOCAL_CONFIG)
    if path != _STANDARD_OUTPUT and os.path.lexists(path):
        raise InputError(f"{path} already exists, and was left as it is. To see a new one, add: --output -")
    with progress() as step:
        text = starter_config(load_inputs(source, Planning(), step, Config()).reading)
    if path == _STANDARD_OUTPUT:
        print_text(text)
        return
    write_file(path, text, "x")
    is_found = path == LOCAL_CONFIG and kind not in _FOR_THE_BOT
    advice = f"Edit it, then try it: milepost plan {shlex.quote(source)}{'' if is_found else f' --config {path}'}"
    print_text(f"Wrote {path}. {advice}\n{_FOR_THE_BOT.get(kind, '')}")
