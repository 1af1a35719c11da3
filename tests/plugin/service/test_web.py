import json
from urllib.parse import urlencode

import pytest
from hypothesis import given
from hypothesis import strategies as st

from milepost.adapters.jira.markers import marked
from milepost.plugin.service.deliveries import github_hint, jira_hint
from milepost.plugin.service.demand import Cause
from milepost.plugin.service.roster import Roster
from milepost.plugin.service.service_file import load_setup
from milepost.plugin.service.web import MAX_BODY_BYTES, create_app
from tests.plugin.service.rig import SECRET, delivery, metric, signature
from tests.plugin.service.scripted import Recorder

SHOP = {"repository": {"full_name": "Acme/Shop", "default_branch": "main"}}
PLANNING = {"issue": {"labels": [{"name": "milepost"}]}}
OWN_REPLY = "<!-- milepost:reply 7 -->\n\nTry this:\n\n/plan apply"


@pytest.fixture
def dispatcher():
    return Recorder()


@pytest.fixture
def client(dispatcher):
    setup = load_setup(None, ["github:acme/shop", "jira:SHOP", "jira:BLOG"], schedule="0 0 29 2 *")
    roster = Roster(setup, dispatcher, None)
    roster.start()
    yield create_app(SECRET.encode(), roster, dispatcher).test_client()
    roster.stop()


def post_github(client, event, body):
    headers = {"X-GitHub-Event": event, "X-Hub-Signature-256": signature(body)}
    return client.post("/webhooks/github", data=body, headers=headers)


def comment(body, action="created", **more):
    return {"action": action, "comment": {"body": body}, **more}


def push(branch, path):
    return {"ref": f"refs/heads/{branch}", "commits": [{"modified": [path]}]}


@pytest.mark.parametrize(
    ("event", "payload", "cause"),
    [
        ("issues", {"action": "labeled"}, Cause.CHANGE),
        ("issues", {"action": "labeled", "sender": {"type": "Bot"}}, Cause.CHANGE),
        ("milestone", {"action": "closed"}, Cause.CHANGE),
        ("issue_comment", comment("Well.\r\n/plan why"), Cause.COMMAND),
        ("issue_comment", comment("Thanks for the report."), None),
        ("issue_comment", comment("/plan", "deleted"), None),
        ("issue_comment", comment("/plan apply", sender={"type": "Bot"}), None),
        ("issue_comment", comment(OWN_REPLY, **PLANNING), None),
        ("issue_comment", comment("<!-- milepost:plan x -->", "deleted", **PLANNING), Cause.CHANGE),
        ("push", push("main", ".github/milepost.yml"), Cause.CHANGE),
        ("push", push("main", "README.md"), None),
        ("push", push("draft", ".github/milepost.yml"), None),
        ("ping", {}, None),
        ("star", {}, None),
    ],
)
def test_github_events_ask_for_the_turn_that_they_deserve(client, dispatcher, event, payload, cause):
    assert post_github(client, event, json.dumps(SHOP | payload).encode()).status_code == 202
    assert dispatcher.asked == ([("github:acme/shop", cause)] if cause else [])


def test_github_may_send_a_form(client, dispatcher):
    post_github(client, "issues", urlencode({"payload": json.dumps(SHOP)}).encode())
    assert dispatcher.asked == [("github:acme/shop", Cause.CHANGE)]


CHANGED, COMMANDED = [("jira:SHOP", Cause.CHANGE)], [("jira:SHOP", Cause.LAGGING_COMMAND)]
ISSUE = {"issue": {"key": "SHOP-7"}}


@pytest.mark.parametrize(
    ("payload", "asked"),
    [
        ({"webhookEvent": "jira:issue_updated", **ISSUE}, CHANGED),
        ({"webhookEvent": "jira:issue_updated", **ISSUE, **comment("milepost apply")}, COMMANDED),
        ({"webhookEvent": "comment_created", **ISSUE, **comment("milepost apply")}, COMMANDED),
        ({"webhookEvent": "comment_created", **ISSUE, **comment("Agreed.")}, []),
        ({"webhookEvent": "comment_created", **ISSUE, **comment(marked("milepost help", "/", "reply-7"))}, []),
        ({"webhookEvent": "comment_deleted", **ISSUE, **comment("milepost apply")}, CHANGED),
        ({"webhookEvent": "jira:version_released"}, [*CHANGED, ("jira:BLOG", Cause.CHANGE)]),
        ({"webhookEvent": "user_created"}, []),
        ({"issue": {"key": "OTHER-1"}}, []),
        ({"project": "shop"}, CHANGED),
        ({"project": "SHOP", "comment": "milepost why"}, COMMANDED),
        ({"key": "SHOP-7", "fields": {"comment": {"comments": [{"body": "a"}, {"body": "milepost"}]}}}, COMMANDED),
    ],
)
@pytest.mark.parametrize("sender", ["webhook", "automation"])
def test_jira_events_ask_for_the_turn_that_they_deserve(client, dispatcher, sender, payload, asked):
    body = json.dumps(payload).encode()
    headers = {"X-Hub-Signature": signature(body)} if sender == "webhook" else {"Authorization": f"Bearer {SECRET}"}
    assert client.post("/webhooks/jira", data=body, headers=headers).status_code == 202
    assert dispatcher.asked == asked


@pytest.mark.parametrize("source", ["github:acme/shop", "jira:SHOP"])
@pytest.mark.parametrize("fault", ["missing", "other secret", "other body", "not ascii", "wrong bearer"])
def test_a_delivery_without_the_right_signature_does_nothing(client, dispatcher, source, fault):
    path, body, headers = delivery(source, "/plan apply")
    name = next(name for name in headers if "Signature" in name)
    del headers[name]
    headers |= {
        "missing": {},
        "other secret": {name: signature(body, "another")},
        "other body": {name: signature(body + b" ")},
        "not ascii": {name: "sha256=é", "Authorization": "é"},
        "wrong bearer": {"Authorization": f"Bearer {SECRET[:-1]}"},
    }[fault]
    assert client.post(path, data=body, headers=headers).status_code == 401
    assert dispatcher.asked == []


def test_the_signature_is_checked_before_the_body_is_understood(client):
    assert client.post("/webhooks/github", data=b"{").status_code == 401


@pytest.mark.parametrize("body", [b"", b"{", b"[]", b"\xff", b"payload=", b"[" * 100_000], ids=range(6))
def test_a_signed_body_that_is_no_object_is_refused(client, body):
    assert post_github(client, "issues", body).status_code == 400


def test_an_oversized_body_is_refused(client):
    assert post_github(client, "issues", b"{}".ljust(MAX_BODY_BYTES)).status_code == 202
    assert post_github(client, "issues", b"{}".ljust(MAX_BODY_BYTES + 1)).status_code == 413


def test_a_delivery_cannot_add_a_project(client, dispatcher):
    path, body, headers = delivery("github:rival/shop", "/plan apply")
    assert client.post(path, data=body, headers=headers).json["outcome"] == "not_served"
    assert dispatcher.asked == []
    assert metric(client.get("/metrics").text, "milepost_deliveries_total", outcome="not_served") == 1


def test_health_says_why_no_turns_can_be_taken(client, dispatcher):
    assert client.get("/healthz").status_code == 200
    dispatcher.trouble = "No broker."
    answer = client.get("/healthz")
    assert (answer.status_code, answer.json["problem"]) == (503, "No broker.")


KEYS = st.sampled_from(
    ["repository", "full_name", "issue", "key", "labels", "comment", "comments", "body", "fields", "commits", "project"]
)
SHAPES = st.recursive(st.none() | st.integers() | KEYS, lambda inner: st.lists(inner) | st.dictionaries(KEYS, inner))


@given(st.dictionaries(KEYS, SHAPES), st.sampled_from(["issues", "issue_comment", "push"]))
def test_no_shape_of_payload_names_the_other_tracker_or_crashes(payload, event):
    assert (github_hint(event, payload).project or "github:").startswith("github:")
    assert (jira_hint(payload).project or "jira:").startswith("jira:")
