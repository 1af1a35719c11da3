"""Jira's XML export. Its items are put in the shape of REST issues, so that one parser reads both."""

import re
from dataclasses import replace
from html import unescape
from typing import Any
from xml.etree.ElementTree import Element

from ....solver import InputError
from ...config import Config
from ...jira.parsing.issues import snapshot_from_export
from ...tickets import Snapshot
from ..limits import MAX_ENTRIES, check_count
from ..xml_text import elements

ROOT = "rss"
_DATES = {"created": "created", "updated": "updated", "resolved": "resolutiondate", "due": "duedate"}
_SITE = re.compile(r"(https?://\S+)/browse/[^/]+")
# Descriptions come rendered. What changes the meaning of a sentence goes back into wiki markup.
_WIKI = {
    "br": "\n", "/p": "\n\n", "li": "\n* ", "/ul": "\n\n", "/ol": "\n\n", "/tr": "\n", "td": "|", "th": "|",
    "pre": "\n{code}\n", "/pre": "\n{code}\n", "tt": "{{", "/tt": "}}", "code": "{{", "/code": "}}",
    "del": "-", "/del": "-", "blockquote": "\n{quote}\n", "/blockquote": "\n{quote}\n",
    **{f"h{level}": f"\nh{level}. " for level in range(1, 7)}, **{f"/h{level}": "\n" for level in range(1, 7)},
}  # fmt: skip
_TAG = re.compile(r"<(/?[a-zA-Z][a-zA-Z\d]*+)[^<>]*+>")


def snapshot_from_xml(name: str, text: str, config: Config) -> Snapshot:
    check_count(name, text.count("</item>"), MAX_ENTRIES, "issues")
    issues, names, total = [], dict[str, str](), ""
    for event, element in elements(name, text, ROOT):
        if event == "end" and element.tag == "issue":
            total = element.get("total", "")
        elif event == "end" and element.tag == "item":
            if not _text(element, "key"):
                raise InputError(f"{name} is a feed whose items have no issue keys. In Jira, choose Export, then XML.")
            issues.append(_issue(element, names))
            element.clear()
    snapshot = snapshot_from_export(name, issues, names, config)
    if total.isdecimal() and len(total) < 12 and int(total) > len(issues):
        gap = f"The export holds {len(issues):,} of the {int(total):,} issues that matched. Export every page."
        return replace(snapshot, gaps=(*snapshot.gaps, gap))
    return snapshot


def _issue(item: Element, names: dict[str, str]) -> dict[str, Any]:
    key, site = _text(item, "key"), _SITE.fullmatch(_text(item, "link"))
    assignee = _attribute(item, "assignee", "username") or _attribute(item, "assignee", "accountid")
    fields = {
        "summary": _text(item, "summary") or _text(item, "title").removeprefix(f"[{key}]"),
        "description": _wiki(_text(item, "description")),
        "issuetype": {"name": _text(item, "type")},
        "status": {"name": _text(item, "status"), "statusCategory": _attribute(item, "statusCategory", "key")},
        "resolution": "" if _attribute(item, "resolution", "id") == "-1" else _text(item, "resolution"),
        "priority": _text(item, "priority"),
        "parent": _text(item, "parent"),
        "subtasks": _texts(item, "subtasks/subtask"),
        "labels": _texts(item, "labels/label"),
        "fixVersions": _texts(item, "fixVersion"),
        "components": _texts(item, "component"),
        "assignee": "" if assignee == "-1" else _attribute(item, "assignee", "username") or _text(item, "assignee"),
        "votes": _number(_text(item, "votes")),
        "comment": [{"created": it.get("created"), "body": it.text} for it in item.iterfind("comments/comment")],
        "attachment": [
            {"created": it.get("created"), "filename": it.get("name")} for it in item.iterfind("attachments/attachment")
        ],
        "issuelinks": _links(item),
        **{field: _number(_attribute(item, field, "seconds")) for field in ("timeestimate", "timeoriginalestimate")},
        **{field: _text(item, tag) for tag, field in _DATES.items()},
    }
    for field in item.iterfind("customfields/customfield"):
        if (field_id := field.get("id", "")).startswith("customfield_"):
            names[field_id] = _text(field, "customfieldname")
            fields[field_id] = [_value(it) for it in _texts(field, "customfieldvalues/*")]
    return {"key": key, "id": _attribute(item, "key", "id"), "self": site and f"{site[1]}/rest/api/", "fields": fields}


def _links(item: Element) -> list[dict[str, Any]]:
    return [
        {
            "type": {"name": _text(kind, "name"), "outward": _attribute(kind, "outwardlinks", "description")},
            f"{direction}Issue": other,
        }
        for kind in item.iterfind("issuelinks/issuelinktype")
        for direction in ("outward", "inward")
        for other in _texts(kind, f"{direction}links/issuelink/issuekey")
    ]


def _value(text: str) -> float | str:
    return float(text) if re.fullmatch(r"\d{1,12}(\.\d+)?", text) else text


def _number(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 12 else 0


def _wiki(html: str) -> str:
    text = _TAG.sub(lambda tag: _WIKI.get(tag[1].lower(), ""), re.sub(r"(<br ?/?>|</li>)\n", r"\1", html))
    return unescape(text).strip()


def _texts(element: Element, path: str) -> list[str]:
    return [text for found in element.iterfind(path) if (text := "".join(found.itertext()).strip())]


def _text(element: Element, path: str) -> str:
    return next(iter(_texts(element, path)), "")


def _attribute(element: Element, path: str, name: str) -> str:
    return "" if (found := element.find(path)) is None else found.get(name, "")
