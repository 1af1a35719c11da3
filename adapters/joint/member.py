"""One project of a joint plan, and the names that its issues and releases go by there."""

from dataclasses import dataclass, replace

from ..reading.structure import kind_in_title
from ..tickets import WITHHELD, Snapshot, Ticket
from ..tracker import Expected, ProjectTracker, Standing


@dataclass(frozen=True)
class Member:
    tracker: ProjectTracker
    standing: Standing
    is_home: bool

    @property
    def name(self) -> str:
        """Such as acme/api or SHOP."""
        return self.standing.name

    def holds(self, issue: str) -> bool:
        return (issue.rpartition("#")[0] or issue.rpartition("-")[0]).casefold() == self.name.casefold()

    def joint_id(self, issue: str) -> str:
        """acme/api#7 for its own #7. A Jira key is the same everywhere."""
        return self.name + issue if issue.startswith("#") else issue

    def own_id(self, issue: str) -> str:
        return "#" + issue.rpartition("#")[2] if "#" in issue and self.holds(issue) else issue

    def joint_release_id(self, release: str) -> str:
        """The home's ids stay as they were before the others joined."""
        return release if self.is_home else f"{self.name}:{release}"

    def its_part(self, expected: Expected) -> Expected:
        copies = {copy: name for ids, name in expected.releases.items() for copy in ids.split()}
        own = {copy: copy.rpartition(":")[2] for copy in copies}
        return replace(
            expected,
            issues={self.own_id(key): places for key, places in expected.issues.items() if self.holds(key)},
            named=tuple(self.own_id(key) for key in expected.named if self.holds(key) or key.lstrip("#").isdecimal()),
            releases={own[copy]: name for copy, name in copies.items() if self.joint_release_id(own[copy]) == copy},
        )

    def in_joint_terms(self, snapshot: Snapshot) -> Snapshot:
        def renamed(ticket: Ticket) -> Ticket:
            return replace(
                ticket,
                id=self.joint_id(ticket.id),
                parent=ticket.parent and self.joint_id(ticket.parent),
                duplicate_of=ticket.duplicate_of and self.joint_id(ticket.duplicate_of),
                closed_by=tuple(map(self.joint_id, ticket.closed_by)),
                links=tuple(replace(link, other=self.joint_id(link.other)) for link in ticket.links),
            )

        milestones = tuple(replace(it, id=it.id and self.joint_release_id(it.id)) for it in snapshot.milestones)
        return replace(snapshot, tickets=tuple(map(renamed, snapshot.tickets)), milestones=milestones)


def for_the_public(snapshot: Snapshot) -> Snapshot:
    """A private project's issues as a public plan may know them. Descriptions are read, but never quoted."""
    gap = f"Part of it could not be read. `milepost check {snapshot.name}` says what."
    return replace(
        snapshot,
        tickets=tuple(replace(it, title=kind_in_title(it) or WITHHELD, is_private=True) for it in snapshot.tickets),
        private_fields=frozenset(name for ticket in snapshot.tickets for name in ticket.fields),
        gaps=(gap,) if snapshot.gaps else (),
    )
