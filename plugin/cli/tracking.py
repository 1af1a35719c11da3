"""The commands that write to a tracker: sync, apply and undo."""

from pathlib import Path

from ...adapters.clock import clock_at
from ...adapters.files.documents.own_formats import read_previous
from ...adapters.opening import open_tracker
from ...adapters.sources import is_tracker, source_meant_by
from ...adapters.tracker import ProjectTracker
from ...solver import InputError, MilepostError
from ..bot.turn import Outcome, apply_plan, take_turn, undo_apply
from ..render.document import Document, Paragraph, Strong
from ..render.writers.markdown import to_markdown
from .inputs import config_of, settings_of, today_of
from .options import Planning
from .output import check_writable, show, write_file
from .progress import progress


def run_sync(source: str, options: Planning, summary: Path | None) -> None:
    if summary:
        check_writable(summary, [options.config])
    try:
        config, settings = config_of(options), settings_of(options)
        with progress() as step:
            outcome = take_turn(_tracker(source, options), config=config, settings=settings, progress=step)
    except MilepostError as error:
        _append(summary, [Paragraph((Strong("Milepost stopped."), f" {error}"))])
        raise
    _append(summary, outcome.document)
    _report(outcome)


def run_apply(source: str, options: Planning, plan_id: str, *, dry_run: bool) -> None:
    config, settings = config_of(options), settings_of(options)
    previous = read_previous(options.previous) if options.previous else None
    tracker = _tracker(source, options)
    with progress() as step:
        outcome = apply_plan(
            tracker, plan_id, config=config, settings=settings, previous=previous, dry_run=dry_run, progress=step
        )
    _report(outcome)


def run_undo(source: str, options: Planning, *, dry_run: bool) -> None:
    config = config_of(options)
    with progress() as step:
        outcome = undo_apply(_tracker(source, options), config=config, dry_run=dry_run, progress=step)
    _report(outcome)


def _tracker(source: str, options: Planning) -> ProjectTracker:
    if not is_tracker(source):
        meant = source_meant_by(source)
        remedy = f"Write {meant}." if meant else "Name github:OWNER/REPO or jira:KEY; for a file, use `milepost plan`."
        raise InputError(f"This command writes to a tracker, and '{source}' does not name one. {remedy}")
    return open_tracker(source, clock_at(today_of(options)))


def _append(summary: Path | None, document: Document) -> None:
    if summary:
        write_file(summary, to_markdown(document).rstrip("\n") + "\n\n", "a")


def _report(outcome: Outcome) -> None:
    show(outcome.document)
    if outcome.problem:
        raise outcome.problem
