"""The commands that ask about a backlog or its plan: check, why and what-if."""

import re

from ... import solver
from ...adapters.reading import Reading
from ...solver import ConflictError, InputError
from ...solver.model.prepare import prepare
from ..bot.commands.names import UnknownIssue, find_issue, find_plan
from ..render.document import Paragraph
from ..render.documents.answers import what_if_document, why_document
from ..render.documents.check import check_document
from ..render.sections.summary import nothing_to_plan
from .inputs import load_inputs
from .options import Planning
from .output import print_json, show
from .progress import progress


def run_check(source: str, options: Planning, *, as_json: bool) -> None:
    with progress() as step:
        inputs = load_inputs(source, options, step)
    backlog = prepare(inputs.reading.backlog, inputs.settings, inputs.previous)
    if as_json:
        print_json(backlog.to_json())
        return
    try:
        with progress() as step:
            result = inputs.plan(step)
    except ConflictError:
        show(check_document(inputs.reading, backlog, None))
        raise
    show(check_document(inputs.reading, backlog, result))


def run_why(source: str, options: Planning, issue: str, plan_id: str, *, markdown: bool) -> None:
    with progress() as step:
        inputs = load_inputs(source, options, step)
        key = _planned_issue(issue, inputs.reading)
        result = inputs.plan(step)
        explanation = solver.explain(result, key, inputs.settings, plan_id=find_plan(plan_id, result.plans).id)
    show(why_document(explanation, result, inputs.view(markdown)), markdown=markdown)


def run_what_if(source: str, options: Planning, words: str, *, markdown: bool) -> None:
    from ..bot.commands.table import settings_from_words  # It brings in the whole bot.

    with progress() as step:
        inputs = load_inputs(source, options, step)
        backlog = inputs.reading.backlog
        change = settings_from_words(words, backlog, _ids_of_home(inputs.reading))
        before = inputs.plan(step)
        step("Planning again with the change")
        answer = solver.what_if(backlog, change, inputs.settings, previous=inputs.applied_places, before=before)
    document = what_if_document(answer, inputs.view(markdown))
    show(document if backlog.issues else [Paragraph(nothing_to_plan())], markdown=markdown)


def _ids_of_home(reading: Reading) -> str:
    """How the ids of the project on the command line begin, where the plan has several."""
    project = reading.name.partition(":")[2]
    starts = (f"{project}#", f"{project}-")
    ids = [issue.id.casefold() for issue in reading.backlog.issues]
    return next((start for start in starts if any(key.startswith(start.casefold()) for key in ids)), "")


def _planned_issue(word: str, reading: Reading) -> str:
    try:
        return find_issue(word, reading.backlog, _ids_of_home(reading))
    except UnknownIssue as unknown:
        meant = re.compile(rf"(.*[#-])?{re.escape(unknown.word)}", re.IGNORECASE)
        for kind, keys in reading.unplanned.items():
            if key := next(filter(meant.fullmatch, keys), None):
                raise InputError(f"{key} is not planned: `milepost check` counts it under '{kind}'.") from None
        raise
