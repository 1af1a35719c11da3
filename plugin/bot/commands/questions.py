"""The commands that ask about the plans: show, why and what if."""

from .... import solver
from ....solver import InputError, WhatIf
from ...render.catalogue import Catalogue
from ...render.document import Document, Paragraph
from ...render.documents.answers import what_if_document, why_document
from ...render.documents.plans import plan_document
from ..dashboard.fitting import Draft
from ..dashboard.layout import settings_blocks
from ..planner import still_open
from .asked import Asked
from .command import answers
from .names import find_plan
from .steering import BRIEF, with_changes


@answers(
    "show [{plan}]",
    "One plan in full",
    "show B",
    wordings="""show|view|see|display|print|details|describe|open|expand|explain|about|compare, {plan}
        {plan}
        show|view|see|display|print|what|whole|full|entire plan|roadmap|schedule
        view|details""",
)
def show(asked: Asked, plan: str = "") -> Draft:
    result = asked.session.result()
    letter = find_plan(plan, result.plans).id
    return lambda detail: plan_document(result, letter, asked.session.project.view(max(detail, 1)))


@answers(
    "show settings",
    "What has been set by command",
    wordings="""setting|rule|pins|pinned|config|configuration|override|constraint|excluded|exclusion|frozen
        what|show|current capacity|budget|velocity|cadence|confidence|weight|scope""",
    harmless="active|effect|force|place|using",
)
def show_settings(asked: Asked) -> Draft:
    project, thread = asked.session.project, asked.session.thread
    nothing: Document = [Paragraph("Nothing has been set by command.")]
    return lambda it: settings_blocks(project, thread, Catalogue(project.backlog, project.view(it))) or nothing


@answers(
    "why {issue} [in {plan}]",
    "Why an issue is where it is, and what shipping it sooner would cost",
    "why {issue}",
    wordings="""why|how_come|explain|reason|reasoning|rationale|justify, [{issue}], [{plan}], [{_:any_release}]
        what happened|keeping, [{issue}]
        ? take|cost|need, sooner|earlier|faster, [{issue}]
        ? {issue}? <move>|<do>? sooner|earlier|faster
        how big|large|urgent|risky|valuable|important|many_points, [{issue}]
        what estimate|size|priority|value|urgency|risk, [{issue}]
        show|view|details|about {issue}""",
    harmless="not|late|later|early|last|first|low|out|left|only|way|down|long|take*|behind|ranked, "
    "<move>|<delay>|<drop>",
)
def why(asked: Asked, issue: str, plan: str = "") -> Draft:
    session, project = asked.session, asked.session.project
    result = session.result()
    letter = find_plan(plan, result.plans).id
    if issue in project.taken_out:
        command, subject = session.thread.command(f"unpin {issue}"), Catalogue(project.backlog, project.view(0))
        cause = f" was taken out of its {session.thread.style.release_noun} by hand, so it is left out. "
        return lambda _: [Paragraph((subject.reference(issue), cause, command, " hands it back."))]
    explanation = solver.explain(result, issue, project.settings, plan_id=letter)
    return lambda detail: why_document(explanation, result, project.view(max(detail, BRIEF)))


@answers(
    "what if {words}",
    "Show what a change would do, and keep nothing",
    "what if capacity 20",
    wordings="""whatif|what_about|how_about|try|preview|simulate|dry_run {words}
        suppose|supposing|imagine|hypothetically|assuming|if {words}, [what|how happen*|change*|slip*|move*|look]
        what|how happen*|change*|slip*|move*|break*|look|look_like|cost|lose|fall_out|drop_out if|when|with {words}
        what|show impact|effect|cost|consequence of|if {words}
        what|how would|will {words} do|mean|cost|change|affect|look_like|buy|gain
        what|how happen*|change*|look|look_like {words:lack}""",
)
def what_if(asked: Asked, words: str) -> Draft:
    """Plans exactly as the command itself would."""
    session, project = asked.session, asked.session.project
    if asked.is_guest and project.reading.private:
        raise InputError("This takes write access here, since its answers could give private fields away.")
    calls = asked.parser.steering(words)
    changes = [change for call in calls for change in asked.parser.changes_of(call)]
    if any(change.kind == "unlink" for change in changes):
        raise InputError("Taking a link away cannot be tried out. Do it, and state the link again if need be.")
    after = session.planner.solve(with_changes(project, changes, ""))
    before = session.result()
    difference = solver.compare(
        after.backlog, still_open(before.plans[0].assignment(), after), after.plans[0].assignment()
    )
    answer = WhatIf(before=before, after=after, difference=difference)
    keep = session.thread.command("; ".join(call.text for call in calls))
    closing = Paragraph(("Nothing was changed. " * bool(difference.moves), keep, " does it."))
    return lambda detail: [*what_if_document(answer, project.view(max(detail, BRIEF))), closing]
