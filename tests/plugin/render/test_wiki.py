import re
from io import BytesIO

import pytest
from matplotlib.image import imread

from milepost.plugin.render.document import Bullets, Chart, Code, Folded, Heading, Paragraph, Reference, Strong, Table
from milepost.plugin.render.picture import draw_chart
from milepost.plugin.render.wiki import to_wiki
from tests.plugin.render.made_up import HOSTILE

CHART = Chart("More $value$", "More urgent", [("A Balanced", 0.8, 0.6), ("B $\\oops$", 0.2, 0.8)])


def test_a_document_becomes_wiki_markup():
    document = [
        Heading("Plan"),
        Paragraph((Strong("Type"), " ", Code("milepost apply"))),
        Bullets([Reference("SHOP-7", "https://jira.test/browse/SHOP-7"), Reference("#8", "https://x.test/8")]),
        Folded("More", [Table(["", "A"], [["f(x)", "SHOP-7 - done"]])]),
    ]
    assert to_wiki(document).split("\n\n") == [
        "h3. Plan",
        "*Type* {{milepost apply}}",
        "* SHOP-7\n* [\\#8|https://x.test/8]",
        "*More*",
        "|| ||A||\n|f\\(x)|SHOP-7 \\- done|\n",
    ]


@pytest.mark.parametrize("title", [*HOSTILE, "h1. big", "bq. quote", "Milepost apply"])
def test_any_title_stays_text_in_one_cell(title):
    _, row = to_wiki([Table(["a", "b"], [[title, "end"]])]).splitlines()
    _, cell, end, _ = row.split("|")
    assert end == "end"
    assert not re.search(r"[*_+^~?{}\[\]!#(\\]|://|:\)", re.sub(r"\\[^\\]", "", cell))
    assert not re.match(r"h\d\.|bq\.|/|milepost", cell, re.IGNORECASE)


def test_a_chart_shows_only_when_its_picture_is_attached():
    assert to_wiki([Paragraph("a"), CHART], "plans-1.png") == "a\n\n!plans-1.png!\n"
    assert to_wiki([Paragraph("a"), CHART]) == "a\n"


def test_a_picture_changes_only_when_its_chart_does():
    picture = draw_chart(CHART)
    assert imread(BytesIO(picture)).shape[:2] == (396, 616)
    assert picture == draw_chart(CHART)
    assert picture != draw_chart(Chart(CHART.x_label, CHART.y_label, CHART.points[:1]))
