"""One repository of the GitHub emulator: what a test does to it or reads from it as a person."""

import base64
import contextlib
import itertools
from datetime import date

import requests

from milepost.adapters.github.tracker import GitHubTracker
from tests.fakes.github_project import with_damaged_state


class EmulatedProject:
    def __init__(self, github, name):
        self.github = github
        self.name = name
        self.source = f"github:{name}"

    def __getattr__(self, name):
        if name in ("url", "environment", "requests", "writes", "fail", "before", "heal"):
            return getattr(self.github, name)
        raise AttributeError(name)

    def call(self, method, path, payload=None, author="maintainer"):
        return self.github.call(method, f"/repos/{self.name}{path}", payload, author)

    def tracker(self):
        if self.github.login == "app":
            return self.github.app().tracker(self.name)
        return GitHubTracker(self.name, token=self.github.token, base_url=self.github.url, sleep=lambda seconds: None)

    def add_issue(self, title, *, labels=(), body="", release=None, closed=False):
        payload = {"title": title, "body": body, "labels": list(labels), "milestone": self._milestone_number(release)}
        issue_id = f"#{self.call('POST', '/issues', payload)['number']}"
        if closed:
            self.close_issue(issue_id)
        return issue_id

    def add_blocker(self, blocker, blocked):
        """The emulator has no dependencies, so this is written in the body."""
        body = self.call("GET", _issue(blocked))["body"] or ""
        self.call("PATCH", _issue(blocked), {"body": f"{body}\n\nBlocked by {blocker}".strip()})

    def add_release(self, name, due=None, closed=False):
        payload = {"title": name, "due_on": due and f"{due}T12:00:00Z", "state": "closed" if closed else "open"}
        return self.call("POST", "/milestones", payload)["number"]

    def set_release(self, issue_id, name):
        self.call("PATCH", _issue(issue_id), {"milestone": self._milestone_number(name)})

    def close_issue(self, issue_id):
        self.call("PATCH", _issue(issue_id), {"state": "closed", "state_reason": "completed"})

    def close_release(self, name):
        self.call("PATCH", f"/milestones/{self._milestone_number(name)}", {"state": "closed"})

    def set_config(self, text):
        path, payload = "/contents/.github/milepost.yml", {"message": "Configure Milepost"}
        with contextlib.suppress(requests.HTTPError):
            payload["sha"] = self.call("GET", path)["sha"]
        self.call("PUT", path, payload | {"content": base64.b64encode(text.encode()).decode()})

    def comment(self, issue_id, text, author="maintainer"):
        return self.call("POST", f"{_issue(issue_id)}/comments", {"body": text}, author)["id"]

    def releases(self):
        milestones = self._all("/milestones")
        assert len({milestone["title"] for milestone in milestones}) == len(milestones), "two milestones share a title"
        return {m["title"]: m["due_on"] and date.fromisoformat(m["due_on"][:10]) for m in milestones}

    def assignment(self):
        issues = sorted(self._all("/issues"), key=lambda issue: issue["number"])
        return {f"#{issue['number']}": issue["milestone"]["title"] for issue in issues if issue["milestone"]}

    def planning_issues(self):
        issues = [issue for issue in self._all("/issues") if issue["title"] == "Release plan"]
        return [f"#{issue['number']}" for issue in issues if issue["state"] == "open" and self._by_bot(issue)]

    def bot_comments(self, issue_id):
        return [comment["body"] for comment in self._all(f"{_issue(issue_id)}/comments") if self._by_bot(comment)]

    def damage_state(self):
        comment = self._plan_comment()
        self.call("PATCH", f"/issues/comments/{comment['id']}", {"body": with_damaged_state(comment["body"])})

    def delete_plan_comment(self):
        self.call("DELETE", f"/issues/comments/{self._plan_comment()['id']}")

    def _plan_comment(self):
        comments = self._all(f"{_issue(self.planning_issues()[0])}/comments")
        return next(c for c in comments if self._by_bot(c) and c["body"].startswith("<!-- milepost:plan "))

    def _by_bot(self, item):
        by_hand = self.github.login == "personal" and "milepost:" not in (item["body"] or "")
        return item["user"]["login"] == self.github.bot_login and not by_hand

    def _milestone_number(self, name):
        if name is None:
            return None
        known = (milestone["number"] for milestone in self._all("/milestones") if milestone["title"] == name)
        return next(known, None) or self.add_release(name)

    def _all(self, path):
        items = []
        for number in itertools.count(1):
            page = self.call("GET", f"{path}?state=all&per_page=100&page={number}")
            items += page
            if len(page) < 100:
                break
        return items


def _issue(issue_id):
    return f"/issues/{issue_id.lstrip('#')}"
