"""The commands apply and undo. An apply means the plan that its author saw."""

from collections.abc import Mapping

from .... import solver
from ....adapters.tracker import Comment
from ....solver import InputError
from ...render.document import Document, Paragraph, Strong
from ...render.documents.plans import plan_document
from ..apply.reports import nothing_to_apply, nothing_to_undo, report_document
from ..dashboard.fitting import Draft
from ..planner import has_writes, still_open
from ..session import Session
from ..state.schema import Journal, Offer
from .asked import Asked
from .command import writes
from .names import find_plan
from .steering import BRIEF

_APPLY = (
    "apply|applied|accept*|adopt|commit|approve*|confirm|execute|enact|implement|publish|finalise|finalize|activate"
)


@writes(
    "apply [{plan}]",
    "Write a plan as {noun}s; with no letter, the recommended one",
    "apply B",
    wordings=f"""{_APPLY}|write|save|roll_out, [{{plan}}]
        go|going|proceed|run|roll with|for {{plan}}
        use|take|pick|choose|select|do|want|ship|switch_to|lock_in {{plan}}
        {{plan}} it_is|lgtm|looks_good|works_for_me|is_fine|is_good|wins
        create|write|update|assign|set_up milestone|version|fix_version, [{{plan}}]""",
    harmless="with|from? changes|moves|one, milestones|versions|tracker|github|jira, as is|shown|proposed, above|new",
)
def apply(asked: Asked, plan: str = "") -> Draft:
    return (apply_unseen if asked.follows_change else apply_seen)(asked.session, plan, asked.comment)


@writes(
    "lgtm",
    "",
    wordings="""sgtm|proceed|agreed|go_for_it|ship_it|do_it|make_it_so|make_it_happen|lock_it_in|go_ahead|lets_go|go
        go|proceed|run with it|this|that|plan
        looks|sounds|seems good|great|fine|right|ok
        works|fine for|by|with me|us
        good to go""",
    stands_alone=True,
)
def approve(asked: Asked) -> Draft:
    if asked.parser.here:
        raise InputError("On an issue, that may be about the issue. To write the recommended plan, say 'apply'.")
    return apply.handler(asked)


def apply_seen(session: Session, words: str, comment: Comment) -> Draft:
    """Applies the plan as it stood in the comment when the command was written, if it still keeps the rules."""
    offers, current = session.thread.state.offers, session.current_offers()
    if offers is None:
        return _replaced(session, words, "The plan that you saw is no longer on offer")
    seen = find_plan(words, [offers.leading, *offers.plans])
    if current and current.applied == seen.id:
        return lambda _: nothing_to_apply(seen)
    if seen.since is None or comment.created < seen.since:
        return _replaced(session, seen.id, f"Plan {seen.id} was replaced after you wrote this")
    if current and (seen.issues is not None or not current.applied):
        return apply_offer(session, seen, comment)
    if not offers.overruled and (assignment := _if_still_valid(session, seen)) is not None:
        if not session.journal_for(seen, comment.author_name, comment.id, assignment).after and _has_news(session):
            return _replaced(session, "", f"The plan {seen.id} that you saw is in place already")
        return apply_offer(session, seen, comment, assignment)
    if same := next((offer for offer in session.replan().plans if offer.digest == seen.digest), None):
        return apply_offer(session, same, comment)
    cause = "was replaced when the settings changed" if offers.overruled else "no longer fits the backlog"
    return _replaced(session, seen.id, f"The plan {seen.id} that you saw {cause}")


def apply_unseen(session: Session, words: str, comment: Comment) -> Draft:
    """For an apply that follows a change in the same comment. Only the recommendation can be meant unseen."""
    offers = session.current_offers() or session.replan()
    offer = find_plan(words, [offers.leading, *offers.plans])
    if offer is offers.leading:
        return apply_offer(session, offer, comment)
    if offer.since:
        return apply_seen(session, words, comment)
    return _replaced(session, offer.id, f"Plan {offer.id} was replaced by that change")


def apply_offer(session: Session, offer: Offer, comment: Comment, assignment: Mapping[str, str] | None = None) -> Draft:
    journal = session.journal_for(offer, comment.author_name, comment.id, assignment)
    if not journal.after:
        session.accept()
        return lambda _: nothing_to_apply(offer)
    return report(session, session.run(journal, offer))


@writes(
    "undo",
    "Take back the last apply or change of dates",
    wordings="""undo|revert|rollback|reverse|unapply|un_apply
        roll|take|put|change|go|move|switch|back <all>? back|out
        restore|return previous|old|earlier|original""",
    harmless="""last|latest|previous|recent? apply|change|move|step|action|one|run, last|latest|previous, oops|whoops,
        what you did|just, <all>, how|where|way it|they|things was|were before?, milestones|versions|things, the way""",
)
def undo(asked: Asked) -> Draft:
    session, comment = asked.session, asked.comment
    if journal := session.journal_to_undo(comment.author_name, comment.id):
        return report(session, session.run(journal))
    last = session.thread.state.journal
    return lambda _: nothing_to_undo(last)


def report(session: Session, journal: Journal) -> Draft:
    project, thread = session.project, session.thread
    ending: Document = []
    if journal.is_undo and not journal.is_of_dates and project.config.bot.mode == "auto":
        ending = [Paragraph(("Auto mode is paused until the next ", thread.command("apply"), "."))]
    elif not journal.is_undo and (journal.moves() or journal.releases or journal.dates):
        ending = [Paragraph((thread.command("undo"), " takes it back."))]
    return lambda detail: report_document(journal, project.catalogue(detail), thread.style) + ending


def _if_still_valid(session: Session, offer: Offer) -> dict[str, str] | None:
    """The offer without what has been closed since, and with what people have added by hand."""
    project = session.project
    if offer.issues is None:
        return None
    added = {key: place for key, place in project.by_hand.items() if place and key not in project.settings.pins}
    added = {key: place for key, place in added.items() if project.settings.scope.get(key) != "exclude"}
    assignment = added | still_open(offer.issues, project)
    if not project.releases.issuperset(assignment.values()):
        return None
    return None if solver.review(project.backlog, assignment, project.settings).breaks else assignment


def _has_news(session: Session) -> bool:
    """Whether planning again would move anything."""
    return has_writes(session.planner.solve(session.project).plans[0])


def _replaced(session: Session, words: str, cause: str) -> Draft:
    project, thread = session.project, session.thread
    result = session.planner.solve(project)
    session.replan()
    plan = next((plan for plan in result.plans if plan.id == words.upper()), result.plans[0])
    verdict = Strong(f"{cause}, so nothing was written.")
    if not has_writes(plan):
        return lambda _: [Paragraph((verdict, f" The new plan {plan.id} leaves every issue where it is."))]
    opening = Paragraph((verdict, " Here is the new one; ", thread.command(f"apply {plan.id}"), " writes it."))
    return lambda detail: [opening, *plan_document(result, plan.id, project.view(max(detail, BRIEF)))]
