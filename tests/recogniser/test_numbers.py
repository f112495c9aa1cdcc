import pytest
from hypothesis import given
from hypothesis import strategies as st

from recogniser.numbers import cardinal, digit_by_digit, ordinal


@pytest.mark.parametrize(
    ("number", "as_cardinal", "as_ordinal"),
    [
        (1, "one", "first"),
        (12, "twelve", "twelfth"),
        (20, "twenty", "twentieth"),
        (23, "twenty three", "twenty third"),
        (100, "one hundred", "one hundredth"),
        (238, "two hundred and thirty eight", "two hundred and thirty eighth"),
        (1005, "one thousand and five", "one thousand and fifth"),
        (2140, "two thousand one hundred and forty", "two thousand one hundred and fortieth"),
    ],
)
def test_numbers_are_said_the_british_way(number, as_cardinal, as_ordinal):
    assert (cardinal(number), ordinal(number)) == (as_cardinal, as_ordinal)


@given(st.sets(st.integers(-(10**12), 10**12)))
def test_different_numbers_never_sound_alike(numbers):
    assert len({cardinal(number) for number in numbers}) == len(numbers)


def test_digits_keep_their_leading_zeros():
    assert digit_by_digit("007") == "zero zero seven"
