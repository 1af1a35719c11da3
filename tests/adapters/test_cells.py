from datetime import date

import pytest

from milepost.adapters.cells import Exact, is_day_first, read_dates, read_numbers
from milepost.solver import InputError


def place(index):
    return f"row {index + 2}"


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["3", "3.0", "0.125", ".5", "1e3", "５"], [3, 3, 0.125, 0.5, 1000, 5]),
        (["2,5", "1.234", "1.234,5", "1\u00a0234"], [2.5, 1234, 1234.5, 1234]),
        (["2.5", "1,234", "1'234.5", "1,234,567"], [2.5, 1234, 1234.5, 1234567]),
        (["$5", "7 €", "(2)", "−3", "'8"], [5, 7, -2, -3, 8]),
        (["", "n/a", "-", "XL", "3d", "1.2.3", "2-3"], [None, None, None, "XL", "3d", "1.2.3", "2-3"]),
        ([Exact("1.234")], [1.234]),
    ],
)
def test_numbers_are_read_in_the_spelling_that_their_column_shows(cells, numbers):
    assert read_numbers(cells, place) == numbers


@pytest.mark.parametrize("cells", [["5", "1,234"], ["5", "1.234"], ["2.5", "1,234", "2,5"]])
def test_a_mark_that_nothing_settles_is_refused_with_its_place(cells):
    with pytest.raises(InputError, match=r"row 3: '1.234' could have a thousands separator.*1234 or 1\.2340"):
        read_numbers(cells, place)


@pytest.mark.parametrize(
    "cell",
    [
        "2023-04-03", "2023-04-03T23:00:00+02:00", "2023/4/3", "20230403", "03/Apr/23 2:03 PM", "03/abr/23 2:03 p. m.",
        "3 de abril de 2023", "April 3rd, 2023", "Mon, 3 Apr 2023 14:03", "03.04.2023", "45019", "1680530580",
    ],
)  # fmt: skip
def test_a_date_is_read_in_any_usual_spelling(cell):
    assert read_dates([cell], place) == [date(2023, 4, 3)]


def test_one_date_settles_the_order_of_its_column():
    assert read_dates(["03/04/2027", "25/04/2027"], place)[0] == date(2027, 4, 3)
    assert read_dates(["03/04/2027", "04/25/2027"], place)[0] == date(2027, 3, 4)
    assert read_dates(["03/04/27"], place, is_day_first(["25/04/27"])) == [date(2027, 4, 3)]


def test_an_order_that_nothing_settles_is_refused_with_its_place():
    with pytest.raises(InputError, match="row 3: '03/04/2027' could have the day or the month first"):
        read_dates(["05/05/2027", "03/04/2027"], place)


def test_what_is_no_date_stays_text():
    assert read_dates(["soon", "2027-02-30", "TBD"], place) == ["soon", "2027-02-30", None]
