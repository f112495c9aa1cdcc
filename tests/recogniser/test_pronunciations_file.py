import pytest
from hypothesis import given
from hypothesis import strategies as st

from recogniser.errors import RecogniserError
from recogniser.lexicon import Lexicon, read_pronunciations
from recogniser.lexicon.user_file import LARGEST_FILE

EXAMPLE = """\
# Our line

Café Halt = /k ae1 f/   # stress marks are ignored
Milngavie = mill guy
Milngavie = M AH L G AY
Brum -> Birmingham New Street
The Airport -> Gatwick Airport
The Airport -> Luton Airport
"""


def read(folder, text, encoding="utf-8"):
    path = folder / "words.txt"
    path.write_bytes(text.encode(encoding))
    return read_pronunciations(path)


def test_a_file_gives_sounds_and_aliases(tmp_path):
    user = read(tmp_path, EXAMPLE)
    assert user.pronunciations == {
        "cafe halt": (("K", "AE", "F"),),
        "milngavie": (("M", "IH", "L", "G", "AY"), ("M", "AH", "L", "G", "AY")),
    }
    assert user.aliases == {
        "brum": ("Birmingham New Street",),
        "the airport": ("Gatwick Airport", "Luton Airport"),
    }
    assert Lexicon(user.pronunciations).pronounce("CAFÉ HALT")[0].phonemes == ("K", "AE", "F")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    assert read(tmp_path, EXAMPLE.replace("\n", newline), encoding) == read(tmp_path, EXAMPLE)


@pytest.mark.parametrize("line", ["slough\tcow", "Slough=cow", "  slough\t=\tcow ", "slough: cow"])
def test_other_separators_mean_sounds_like(tmp_path, line):
    assert read(tmp_path, line).pronunciations == {"slough": (("K", "AW"),)}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("york", "expected"),
        ("york =", "nothing after"),
        ("-> York", "nothing before"),
        ("york = /Y OR K/", '"OR" is not a phoneme'),
        ("york = Y AO RR K", '"RR" is not a phoneme'),
        ("york = //", "no phonemes"),
        ("york = ヨ", "cannot be pronounced"),
        ("york = " + "a " * 300, "longer than"),
    ],
)
def test_a_mistake_is_reported_with_file_line_and_cause(tmp_path, line, cause):
    with pytest.raises(RecogniserError, match=rf"words\.txt:3: .*{cause}"):
        read(tmp_path, f"# fine\nely = eely\n{line}\n")


def test_a_missing_or_huge_file_is_refused(tmp_path):
    with pytest.raises(RecogniserError, match=r"absent\.txt: No such file"):
        read_pronunciations(tmp_path / "absent.txt")
    with pytest.raises(RecogniserError, match="limit"):
        read(tmp_path, "\n" * (LARGEST_FILE + 1))


@given(st.text("ab K1=/->#\t\n'é", max_size=30))
def test_whatever_is_read_is_fit_for_a_lexicon(tmp_path_factory, text):
    try:
        user = read(tmp_path_factory.getbasetemp(), text)
    except RecogniserError as error:
        assert "words.txt:" in str(error)
    else:
        lexicon = Lexicon(user.pronunciations)
        assert all(lexicon.pronounce(word) for word in user.pronunciations)
