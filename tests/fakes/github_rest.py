"""The fake GitHub's REST routes under /repos/{owner}/{repo}."""

from collections import Counter
from datetime import datetime, timedelta
from urllib.parse import unquote, urlencode

from tests.fakes import github_json as show
from tests.fakes.server import Refusal, Response

LONGEST_TEXT = 65_536


def refusal(status, message, **more):
    return Refusal(status, {"message": message, "documentation_url": "https://docs.github.com/rest", **more})


def paged(request, base_url, records, shown, wrap=lambda items: items):
    size, page = min(int(request.query.get("per_page", 30)), 100), int(request.query.get("page", 1))
    following = f'<{base_url}{request.path}?{urlencode(request.query | {"page": page + 1})}>; rel="next"'
    items = [shown(record) for record in records[(page - 1) * size : page * size]]
    return Response(200, wrap(items), {"Link": following} if page * size < len(records) else {})


class RepositoryCall:
    """One request by one account to one repository."""

    def __init__(self, request, project, login):
        self.request, self.project, self.login, self.github = request, project, login, project.github
        self.query = request.query

    def get_repository(self):
        role = None if not self.login or self.login.endswith("[bot]") else self.project.roles.get(self.login, "read")
        return show.repository(self.project, role)

    def get_file(self, path):
        if "contents" in self.github.lacks:
            raise refusal(403, "Resource not accessible by integration")
        return show.file(self.project, path, self._found(self.project.files.get(path)))

    def get_permission(self, login):
        if "permissions" in self.github.lacks:
            raise refusal(403, "Must have push access to view collaborator permission.")
        role = self.project.roles.get(login, "none" if self.project.private else "read")
        permission = {"maintain": "write", "triage": "read"}.get(role, role)
        return {"permission": permission, "role_name": role, "user": show.user(login) | {"role_name": role}}

    def list_issues(self):
        query = self.query
        issues = [
            issue
            for issue in self._since(self._in_state(self.project.listed()))
            if query.get("labels") in (None, *issue.labels)
            and query.get("creator") in (None, issue.author)
            and query.get("milestone") in (None, issue.milestone and str(issue.milestone.number))
        ]
        by_update = query.get("sort") == "updated"
        issues.sort(key=lambda i: (i.updated, i.number) if by_update else i.number, reverse=not self._ascending())
        return self._issue_page(issues)

    def list_blockers(self, number):
        def shown(issue):
            return show.issue(issue, self._counts()) | {"repository": show.repository(issue.project)}

        visible = [issue for issue in self._issue(number).blocked_by if self.github.may_read(self.login, issue.project)]
        return paged(self.request, self.github.url, visible, shown)

    def list_sub_issues(self, number):
        return self._issue_page(self._issue(number).children)

    def get_issue(self, number):
        issue = self._issue(number)
        if self.github.hides(issue):
            raise refusal(403, "Resource not accessible by integration")
        if issue.moved_to:
            url = show.issue_url(issue.moved_to)
            return Response(301, {"message": "Moved Permanently", "url": url}, {"Location": url})
        return show.issue(issue, self._counts())

    def create_issue(self):
        sent = self.request.json
        labels = sent.get("labels", []) if self._may_push() and "labels" not in self.github.drops else []
        self.github.tick()
        issue_id = self.project.add_issue(sent["title"], body=self._text(), labels=labels, author=self.login)
        return Response(201, self.get_issue(issue_id.lstrip("#")))

    def edit_issue(self, number):
        issue, sent = self._issue(number), self.request.json
        if "milestone" in sent and self._may_push() and "milestone" not in self.github.drops:
            if sent["milestone"] is not None and sent["milestone"] not in self.project.milestones:
                raise refusal(422, "Validation Failed", errors=[{"field": "milestone", "code": "invalid"}])
            self.project.place(issue, self.project.milestones.get(sent["milestone"]))
            self.project.moved.append(issue.number)
        issue.body, issue.labels = sent.get("body", issue.body), sent.get("labels", issue.labels)
        if sent.get("state") == "closed":
            self.project.close_issue(number, sent.get("state_reason", "completed"))
        issue.updated = self.github.now()
        return self.get_issue(number)

    def add_labels(self, number):
        issue = self._issue(number)
        if self._may_push() and "labels" not in self.github.drops:
            issue.labels = list(dict.fromkeys([*issue.labels, *self.request.json["labels"]]))
            issue.updated = self.github.now()
        return [show.label(name) for name in issue.labels]

    def remove_label(self, number, name):
        issue = self._issue(number)
        self._found(self._may_push() and unquote(name) in issue.labels)
        issue.labels = [label for label in issue.labels if label != unquote(name)]
        issue.updated = self.github.now()
        return [show.label(name) for name in issue.labels]

    def add_blocker(self, number):
        self._found(self._may_push() and "native" not in self.github.lacks)
        self.project.add_blocker(self._by_id(self.request.json["issue_id"]), number)
        return Response(201, self.get_issue(number))

    def remove_blocker(self, number, issue_id):
        issue, blocker = self._issue(number), self._by_id(int(issue_id))
        self._found(self._may_push() and blocker in issue.blocked_by)
        issue.blocked_by.remove(blocker)
        blocker.blocking.remove(issue)
        return self.get_issue(number)

    def _by_id(self, issue_id):
        issues = (
            issue for project in (self.project, *self.github.projects.values()) for issue in project.issues.values()
        )
        return self._found(next((it for it in issues if show.issue(it, Counter())["id"] == issue_id), None))

    def list_all_comments(self):
        if "comment_list" in self.github.lacks:
            raise refusal(404, "Not Found")
        comments = self._since(self.project.all_comments())
        if self.query.get("sort") == "updated":
            comments.sort(key=lambda comment: comment.updated, reverse=not self._ascending())
        return paged(self.request, self.github.url, comments, show.comment)

    def list_events(self, number):
        return paged(self.request, self.github.url, self._issue(number).moves, show.milestoned)

    def get_label(self, name):
        self._found(name in self.project.labels)
        return show.label(name) | {"description": self.project.label_descriptions.get(name)}

    def create_label(self):
        name, description = self.request.json["name"], self.request.json.get("description")
        self._found(self._may_push())
        if name in self.project.labels or len(description or "") > 100:
            raise refusal(422, "Validation Failed", errors=[{"field": "name", "code": "already_exists"}])
        self.project.labels.add(name)
        self.project.label_descriptions[name] = description
        return Response(201, self.get_label(name))

    def delete_label(self, name):
        self._found(self._may_push() and name in self.project.labels)
        self.project.labels.remove(name)
        return Response(204)

    def list_comments(self, number):
        return paged(self.request, self.github.url, self._since(self._issue(number).comments), show.comment)

    def create_comment(self, number):
        issue = self._issue(number)
        if issue.locked:
            raise refusal(403, "Unable to create comment because issue is locked.")
        self.project.comment(number, self._text(), self.login)
        return Response(201, show.comment(issue.comments[-1]))

    def edit_comment(self, comment_id):
        comment = self._comment(comment_id)
        if "comment" not in self.github.drops:
            self.project.edit_comment(comment.id, self._text())
        return show.comment(comment)

    def delete_comment(self, comment_id):
        comment = self._comment(comment_id)
        comment.issue.comments.remove(comment)
        return Response(204)

    def list_milestones(self):
        counts, milestones = self._counts(), self._in_state(self.project.milestones.values())
        milestones = [milestone for milestone in milestones if milestone.title not in self.project.unlisted]
        return paged(self.request, self.github.url, milestones, lambda m: show.milestone(self.project, m, counts))

    def create_milestone(self):
        sent = self.request.json
        self._found(self._may_push())
        if self.project.milestone(sent["title"]):
            raise refusal(422, "Validation Failed", errors=[{"field": "title", "code": "already_exists"}])
        milestone = self.project.add_release(sent["title"], _pacific_day(sent.get("due_on")))
        return Response(201, show.milestone(self.project, milestone, Counter()))

    def get_milestone(self, number):
        return show.milestone(self.project, self._found(self.project.milestones.get(int(number))), self._counts())

    def edit_milestone(self, number):
        milestone = self._found(self._may_push() and self.project.milestones.get(int(number)))
        if "milestone" not in self.github.drops:
            milestone.due = _pacific_day(self.request.json["due_on"])
        return self.get_milestone(number)

    def delete_milestone(self, number):
        self.project.delete_release(self._found(self._may_push() and self.project.milestones.get(int(number))).title)
        return Response(204)

    def _may_push(self):
        return self.github.may_push(self.login, self.project)

    def _found(self, record):
        if record is None or record is False:
            raise refusal(404, "Not Found")
        return record

    def _issue(self, number):
        return self._found(self.project.issues.get(int(number)))

    def _comment(self, comment_id):
        return self._found(next((c for c in self.project.all_comments() if c.id == int(comment_id)), None))

    def _text(self):
        text = self.request.json["body"]
        if len(text) > LONGEST_TEXT:
            raise refusal(422, "Validation Failed", errors=[{"field": "body", "code": "unprocessable"}])
        return text

    def _ascending(self):
        return self.query.get("direction") == "asc"

    def _in_state(self, records):
        state = self.query.get("state", "open")
        return [record for record in list(records) if state in ("all", "closed" if record.closed else "open")]

    def _since(self, records):
        since = "since" in self.query and datetime.fromisoformat(self.query["since"])
        return [record for record in records if not since or record.updated > since]

    def _counts(self):
        return Counter((issue.milestone, bool(issue.closed)) for issue in list(self.project.issues.values()))

    def _issue_page(self, issues):
        counts = self._counts()
        return paged(self.request, self.github.url, issues, lambda issue: show.issue(issue, counts))


def _pacific_day(moment):
    return moment and (datetime.fromisoformat(moment) - timedelta(hours=8)).date()


ROUTES = [
    ("GET", "", RepositoryCall.get_repository),
    ("GET", "/contents/{path*}", RepositoryCall.get_file),
    ("GET", "/collaborators/{login}/permission", RepositoryCall.get_permission),
    ("GET", "/issues", RepositoryCall.list_issues),
    ("POST", "/issues", RepositoryCall.create_issue),
    ("GET", "/issues/comments", RepositoryCall.list_all_comments),
    ("PATCH", "/issues/comments/{comment_id}", RepositoryCall.edit_comment),
    ("DELETE", "/issues/comments/{comment_id}", RepositoryCall.delete_comment),
    ("GET", "/issues/{number}", RepositoryCall.get_issue),
    ("PATCH", "/issues/{number}", RepositoryCall.edit_issue),
    ("POST", "/issues/{number}/labels", RepositoryCall.add_labels),
    ("GET", "/issues/{number}/comments", RepositoryCall.list_comments),
    ("POST", "/issues/{number}/comments", RepositoryCall.create_comment),
    ("GET", "/issues/{number}/dependencies/blocked_by", RepositoryCall.list_blockers),
    ("POST", "/issues/{number}/dependencies/blocked_by", RepositoryCall.add_blocker),
    ("DELETE", "/issues/{number}/dependencies/blocked_by/{issue_id}", RepositoryCall.remove_blocker),
    ("DELETE", "/issues/{number}/labels/{name*}", RepositoryCall.remove_label),
    ("GET", "/issues/{number}/sub_issues", RepositoryCall.list_sub_issues),
    ("GET", "/milestones", RepositoryCall.list_milestones),
    ("POST", "/milestones", RepositoryCall.create_milestone),
    ("GET", "/issues/{number}/events", RepositoryCall.list_events),
    ("POST", "/labels", RepositoryCall.create_label),
    ("DELETE", "/labels/{name}", RepositoryCall.delete_label),
    ("GET", "/labels/{name}", RepositoryCall.get_label),
    ("GET", "/milestones/{number}", RepositoryCall.get_milestone),
    ("PATCH", "/milestones/{number}", RepositoryCall.edit_milestone),
    ("DELETE", "/milestones/{number}", RepositoryCall.delete_milestone),
]
