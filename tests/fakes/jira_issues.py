"""The fake Jira's routes for issues, with their comments, properties and attachments."""

import re
from email import message_from_bytes

from tests.fakes import jira_json as show
from tests.fakes.jira_call import BaseCall, refusal
from tests.fakes.server import Response

_OFF_SCREEN = "Field '{}' cannot be set. It is not on the appropriate screen, or unknown."


class Call(BaseCall):
    def get_issue(self, key):
        shown = show.issue(self.issue(key), self.query.get("fields", "*all").split(","))
        changes = [{"created": show.stamp(it), "items": [{"field": "Fix Version"}]} for it in self.issue(key).moves]
        return shown | ({"changelog": {"histories": changes}} if self.query.get("expand") == "changelog" else {})

    def create_issue(self):
        sent = self.request.json["fields"]
        project = self.project(sent["project"]["key"])
        self.require(project, "CREATE_ISSUES", 400)
        faults = {name: _OFF_SCREEN.format(name) for name in project.off_screen & sent.keys()}
        if faults := faults or {name: f"{name} is required." for name in project.required - sent.keys()}:
            raise refusal(400, **faults)
        kind = next(it for it in show.TYPES if show.issue_type(self.jira, it)["id"] == sent["issuetype"]["id"])
        labels = [] if "labels" in self.jira.drops else sent.get("labels", [])
        self.jira.tick()
        body = self._stored(sent.get("description", ""))
        issue = self.issue(project.add_issue(sent["summary"], body=body, labels=labels, author=self.handle, type=kind))
        return Response(201, {"id": str(issue.id), "key": issue.key})

    def edit_meta(self, key):
        issue = self.issue(key)
        about = {"required": False, "schema": {"type": "any"}, "operations": ["set", "add", "remove"]}
        fields = {it: about | {"key": it, "name": it} for it in self._editable(issue) - issue.project.off_screen}
        for it in self.jira.fields:
            if it["id"] in fields and it["schema"]["type"] == "option":
                used = {other.fields.get(it["name"]) for other in issue.project.issues.values()} - {None}
                fields[it["id"]]["allowedValues"] = [{"value": value} for value in sorted(used)]
        return {"fields": fields}

    def edit_issue(self, key):
        issue, sent = self.issue(key), self.request.json
        self._check_quiet(issue)
        changes = sent.get("fields", {}) | sent.get("update", {})
        # Cloud has stopped checking the edit screen, though its editmeta still does.
        editable = self._editable(issue) - (set() if self.jira.is_cloud else issue.project.off_screen)
        if faults := {name: _OFF_SCREEN.format(name) for name in changes.keys() - editable}:
            raise refusal(400, **faults)
        if "fixVersions" not in changes:
            return self._edit_facts(issue, changes)
        versions = list(issue.versions)
        if "fixVersions" in sent.get("fields", {}):
            versions = [self._version(issue, it) for it in sent["fields"]["fixVersions"]]
        for change in sent.get("update", {}).get("fixVersions", ()):
            ((verb, named),) = change.items()
            version = self._version(issue, named)
            versions = [it for it in versions if it is not version] + [version] * {"add": 1, "remove": 0}[verb]
        if "milestone" not in self.jira.drops:
            issue.project.place(issue, versions)
            issue.updated = self.jira.now()
        self._mail(issue)
        is_echoed = self.jira.is_cloud and self.query.get("returnIssue") == "true"
        return show.issue(issue, ["fixVersions"]) if is_echoed else Response(204)

    def _edit_facts(self, issue, changes):
        custom = {it["id"]: it.get("untranslatedName", it["name"]) for it in self.jira.fields}
        for name, value in changes.items():
            if name == "labels" and any(" " in it.get("add", "") for it in value):
                raise refusal(400, labels="The label contains spaces which is invalid.")
            if name == "labels" and "labels" not in self.jira.drops:
                kept = [label for label in issue.labels if {"remove": label} not in value]
                issue.labels = list(dict.fromkeys([*kept, *(it["add"] for it in value if "add" in it)]))
            elif name == "priority":
                if value["name"] not in (issue.project.priorities or show.PRIORITIES):
                    raise refusal(400, priority="Specify a valid priority.")
                issue.priority = value["name"]
            elif name == "timetracking":
                issue.hours = int(value[0]["edit"]["remainingEstimate"].removesuffix("m")) / 60
            elif name in custom:
                issue.fields = issue.fields | {custom[name]: value["value"] if isinstance(value, dict) else value}
        issue.updated = self.jira.now()
        return Response(204)

    def create_link(self):
        sent = self.request.json
        first, second = (self._open_to_edits(sent[end]["key"]) for end in ("inwardIssue", "outwardIssue"))
        if sent["type"]["name"] not in show.LINK_TYPES:
            raise refusal(404, "No issue link type with that name found.")
        first.project.add_link(first, sent["type"]["name"], second)
        return Response(201)

    def delete_link(self, number):
        for issue in [it for project in self.jira.projects.values() for it in project.issues.values()]:
            issue.links = [link for link in issue.links if show.link_id(issue, *link) != number]
        return Response(204)

    def delete_issue(self, key):
        self.require(self.issue(key).project, "DELETE_ISSUES")

    def list_transitions(self, key):
        names = list(show.CATEGORIES) if self.may(self.issue(key).project, "TRANSITION_ISSUES") else []
        return {"transitions": [{"id": f"{n}1", "name": it, "to": show.status(it)} for n, it in enumerate(names, 1)]}

    def transition(self, key):
        project = self.issue(key).project
        self.require(project, "TRANSITION_ISSUES", 400)
        assert self.request.json == {"transition": {"id": "31"}}
        project.close_issue(key)
        return Response(204)

    def list_comments(self, key):
        size = min(int(self.query.get("maxResults", 100)), 100)
        return show.comment_page(self.issue(key).comments, int(self.query.get("startAt", 0)), size)

    def create_comment(self, key):
        issue, sent = self.issue(key), self.request.json
        self.require(issue.project, "ADD_COMMENTS", 400)
        if issue.locked:
            raise refusal(400, "You do not have the permission to comment on this issue.")
        if sent.get("visibility", {}).keys() >= {"value", "identifier"}:
            raise refusal(400, commentLevel="Give either the value or the identifier, not both.")
        internal = {"key": "sd.public.comment", "value": {"internal": True}} in sent.get("properties", ())
        details = {"visibility": sent.get("visibility"), "internal": internal}
        issue.project.comment(issue.key, self._stored(sent["body"]), self.handle, **details)
        return Response(201, show.comment(issue.comments[-1]))

    def edit_comment(self, key, number):
        comment = self._own_comment(key, number, "EDIT_OWN_COMMENTS")
        if self.jira.is_cloud:
            self._check_quiet(comment.issue)
        if "comment" not in self.jira.drops:
            comment.issue.project.edit_comment(comment.id, self._stored(self.request.json["body"]), self.handle)
        return show.comment(comment)

    def delete_comment(self, key, number):
        comment = self._own_comment(key, number, "DELETE_OWN_COMMENTS")
        comment.issue.comments.remove(comment)
        return Response(204)

    def list_properties(self, key):
        return {"keys": [{"key": name} for name in self.issue(key).properties]}

    def get_property(self, key, name):
        return self.read_property(self.issue(key), name)

    def put_property(self, key, name):
        return self.write_property(self._open_to_edits(key), name)

    def delete_property(self, key, name):
        self.read_property(self._open_to_edits(key), name)
        del self.issue(key).properties[name]
        return Response(204)

    def attach(self, key):
        issue = self.issue(key)
        self.require(issue.project, "CREATE_ATTACHMENTS")
        if self.request.headers["X-Atlassian-Token"] != "no-check":
            return Response(403, b"XSRF check failed")
        head = f"Content-Type: {self.request.headers['Content-Type']}\n\n"
        form = message_from_bytes(head.encode() + self.request.body)
        if not form.is_multipart():
            return Response(415)
        (part,) = [it for it in form.get_payload() if it.get_param("name", header="Content-Disposition") == "file"]
        added = issue.project.attach(issue.key, part.get_filename(), self.handle, part.get_payload(decode=True))
        return [show.attachment(self.jira, added)]

    def delete_attachment(self, number):
        for issue in [it for project in self.jira.projects.values() for it in project.issues.values()]:
            for attachment in issue.attachments:
                if attachment.id == int(number):
                    self.require(issue.project, "DELETE_OWN_ATTACHMENTS" * (attachment.author == self.handle))
                    issue.attachments.remove(attachment)
                    return Response(204)
        raise refusal(404, f"The attachment with id '{number}' does not exist")

    def _editable(self, issue):
        if issue.locked or not self.may(issue.project, "EDIT_ISSUES"):
            return set()
        versions = {"fixVersions"} if self.may(issue.project, "RESOLVE_ISSUES") else set()
        custom = {it["id"] for it in self.jira.fields}
        return {"summary", "labels", "priority", "timetracking"} | custom | versions

    def _open_to_edits(self, key):
        if not self._editable(self.issue(key)):
            raise refusal(403, "You do not have permission to edit issues in this project.")
        return self.issue(key)

    def _check_quiet(self, issue):
        is_allowed = self.may(issue.project, "ADMINISTER_PROJECTS", "ADMINISTER")
        if self.query.get("notifyUsers") == "false" and not is_allowed:
            raise refusal(403, "To discard the user notification either admin or project admin is required.")

    def _mail(self, issue):
        if self.query.get("notifyUsers") != "false":
            self.jira.mails.append(issue.key)

    def _version(self, issue, named):
        for version in issue.project.milestones.values():
            if named.get("id") == str(version.id) or named.get("name") == version.title:
                return version
        raise refusal(400, fixVersions=f"Version {named} is not valid")

    def _own_comment(self, key, number, permission):
        comment = next((it for it in self.issue(key).comments if it.id == int(number)), None)
        if comment is None:
            raise refusal(404, f"Can not find a comment for the id: {number}.")
        self.require(comment.issue.project, permission * (comment.author == self.handle), 400)
        return comment

    def _stored(self, text):
        """Jira counts in UTF-16. Cloud keeps a document tree, and the markup that it gives back is not the same."""
        if len(text.encode("utf-16-le")) // 2 > self.jira.longest_text:
            raise refusal(400, comment="The entered text is too long. It exceeds the allowed limit.")
        if not self.jira.is_cloud:
            return text
        text = re.sub(r"~\[([^|\]]+)\|([^\]]+)\]~", r"[~\1~|\2]", text)
        return re.sub(r"(?m)^!([\w.-]+\.png)!$", r"!\1|thumbnail!", text).strip()


ROUTES = [
    ("POST", "issue", Call.create_issue),
    ("GET", "issue/{key}", Call.get_issue),
    ("PUT", "issue/{key}", Call.edit_issue),
    ("DELETE", "issue/{key}", Call.delete_issue),
    ("GET", "issue/{key}/editmeta", Call.edit_meta),
    ("GET", "issue/{key}/transitions", Call.list_transitions),
    ("POST", "issue/{key}/transitions", Call.transition),
    ("GET", "issue/{key}/comment", Call.list_comments),
    ("POST", "issue/{key}/comment", Call.create_comment),
    ("PUT", "issue/{key}/comment/{number}", Call.edit_comment),
    ("DELETE", "issue/{key}/comment/{number}", Call.delete_comment),
    ("GET", "issue/{key}/properties", Call.list_properties),
    ("GET", "issue/{key}/properties/{name}", Call.get_property),
    ("PUT", "issue/{key}/properties/{name}", Call.put_property),
    ("DELETE", "issue/{key}/properties/{name}", Call.delete_property),
    ("POST", "issue/{key}/attachments", Call.attach),
    ("POST", "issueLink", Call.create_link),
    ("DELETE", "issueLink/{number}", Call.delete_link),
    ("DELETE", "attachment/{number}", Call.delete_attachment),
]
