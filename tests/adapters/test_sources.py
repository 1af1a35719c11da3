import pytest

from milepost.adapters.sources import tracker_name
from milepost.solver import InputError


def test_a_source_has_one_spelling():
    assert [tracker_name("GitHub:acme/shop.js"), tracker_name("Jira:shop")] == ["github:acme/shop.js", "jira:SHOP"]


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        ("github:acme", "github:OWNER/REPO"),
        ("github:acme/..", "github:OWNER/REPO"),
        ('jira:SHOP" OR x', "jira:KEY"),
        ("github:https://github.com/acme/shop/issues", "Write github:acme/shop."),
        ("git@github.com:acme/shop.git", "Write github:acme/shop."),
        ("jira:SHOP-7", "Write jira:SHOP."),
        ("https://jira.example.com/browse/SHOP-7", "Write jira:SHOP."),
    ],
)
def test_a_near_miss_is_told_what_to_write(source, advice):
    with pytest.raises(InputError) as caught:
        tracker_name(source)
    assert advice in str(caught.value)
