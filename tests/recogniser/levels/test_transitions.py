import math

import pytest

from recogniser import RecogniserError
from recogniser.levels import read_transitions


@pytest.mark.parametrize(
    "data",
    [
        b"<s> one 1.5\none two inf\n",
        b"# A comment\r\n\r\n  <S>   One 1.5 \r\none\ttwo INF",
        b'\xef\xbb\xbfBefore,After,Cost\n"<s>", "one", 1.5,\n,,\none,two,inf\n',
        b"sep=;\n<s>;one;1,5\none;two;inf\n",
        "<s>\tone\t1.5\none\ttwo\tinf\n".encode("utf-16"),
    ],
)
def test_transitions_read_alike_however_they_were_saved(tmp_path, data):
    (tmp_path / "costs").write_bytes(data)
    assert read_transitions(tmp_path / "costs") == {("<s>", "one"): 1.5, ("one", "two"): math.inf}


def test_a_terminal_may_have_several_words(tmp_path):
    (tmp_path / "costs").write_text('to, kings cross, 1\nfrom "kings cross" 2')
    assert list(read_transitions(tmp_path / "costs")) == [
        ("to", "kings cross"),
        ("from", "kings cross"),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("one two 1\none two", "costs:2: expected a word"),
        ("one two -1", "costs:1: the cost '-1'"),
        ("one two nan", "costs:1: the cost 'nan'"),
        ("one two 1\none two 2", "costs:2: .* already has"),
        ("# Nothing", "lists no transitions"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, text, cause):
    (tmp_path / "costs").write_text(text)
    with pytest.raises(RecogniserError, match=cause):
        read_transitions(tmp_path / "costs")
