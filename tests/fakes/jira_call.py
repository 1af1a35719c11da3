"""What every route of the fake Jira shares: finding records, permissions, properties and the form of an error."""

from tests.fakes.server import Refusal, Response

LARGEST_PROPERTY = 32_768


def refusal(status, *messages, **by_field):
    return Refusal(status, {"errorMessages": list(messages), "errors": by_field})


class BaseCall:
    """One request by one account."""

    def __init__(self, jira, request, handle):
        self.jira, self.request, self.handle, self.query = jira, request, handle, request.query
        if request.path.endswith(("/search", "/search/jql")) and request.body:
            self.query = request.json | {"fields": ",".join(request.json["fields"])}

    def may(self, project, *permissions):
        """Whether it has any of them."""
        return not self.jira.permissions(self.handle, project).isdisjoint(permissions)

    def require(self, project, permission, status=403):
        if not self.may(project, permission):
            raise refusal(status, "You do not have the permission to do this.")

    def offered(self, holds):
        if not holds:
            raise refusal(404, "There is no such resource.")

    def project(self, key):
        projects = self.jira.projects
        project = projects.get(key) or next((it for it in projects.values() if str(it.id) == str(key)), None)
        if project is None or not self.may(project, "BROWSE_PROJECTS"):
            raise refusal(404, f"No project could be found with key '{key}'.")
        return project

    def issue(self, key):
        name, _, number = key.rpartition("-")
        issue = self.project(name).issues.get(int(number))
        if issue is None or issue.hidden:
            status = 403 if issue and not self.jira.is_cloud else 404
            raise refusal(status, "Issue does not exist or you do not have permission to see it.")
        return issue.moved_to or issue

    def read_property(self, holder, name):
        if name not in holder.properties:
            raise refusal(404, f"The property with key '{name}' does not exist.")
        return {"key": name, "value": holder.properties[name]}

    def write_property(self, holder, name):
        if len(self.request.body) > LARGEST_PROPERTY:
            raise refusal(400, f"The value is too long. Maximum length: {LARGEST_PROPERTY}.")
        status = 200 if name in holder.properties else 201
        if "property" not in self.jira.drops:
            holder.properties[name] = self.request.json
        return Response(status)
