"""The command that asks how the releases stand."""

from ...render.documents.status import status_document
from ..dashboard.fitting import Draft
from ..dashboard.status import project_status
from .asked import Asked
from .command import answers


@answers(
    "status",
    "Each open release: done, left, days to go, added, at risk",
    wordings="""status|progress|health|overview|summary|burndown|sitrep|standing, [{_:any_release}]
        on track|schedule|time|target|course|pace, [{_:any_release}]
        behind|late|overdue|slipping|at_risk|in_trouble|in_danger|ahead, [{_:any_release}]
        how doing|going|look*|coming|progressing|shaping_up|far|close|things, [{_:any_release}]
        how {_:any_release} doing|going|look*|coming|progressing|shaping_up
        where we|things stand|at|are?
        we make|hit|meet|miss it|deadline|date|due_date
        finish|done|ship|ready|make_it in_time|on_time|by, {_:any_release}, [{_:date}]
        make|hit|meet|miss {_:any_release}
        how much|many left|done|remain*, [{_:any_release}]
        chance|odds|likelihood|forecast|likely, [{_:any_release}]
        when we|everything|all|backlog done|finish*|complete*""",
    harmless="along|schedule|update|report|project|release|deadline|date|due|running|overall|time|check|finish|hit*|"
    "make|ship|ready|done",
)
def status(asked: Asked) -> Draft:
    project = asked.session.project
    found = project_status(project)
    return lambda detail: status_document(found, project.backlog, project.view(max(detail, 1)))
