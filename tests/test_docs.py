import doctest
import importlib
import re
import shutil
from pathlib import Path

import pytest

from recogniser import Recogniser
from rules import parse_grammar

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.skipif(not shutil.which("espeak-ng"), reason="espeak-ng is not installed")
def test_the_python_examples_print_what_the_page_shows():
    results = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert results.attempted > 15
    assert not results.failed


@pytest.mark.parametrize("package", ["timetable_data", "rules", "recogniser", "dialogue"])
def test_the_page_lists_exactly_what_a_package_exports(package):
    row = re.search(rf"^\| `{package}` \|(.*)", (ROOT / "docs" / "python.md").read_text(), re.M)
    assert set(re.findall(r"`(\w+)`", row[1])) == set(importlib.import_module(package).__all__)


def test_the_example_grammar_takes_a_phrase_alone():
    text = re.search(r"```jsgf\n(.*?)```", (ROOT / "docs" / "rules.md").read_text(), re.S)[1]
    assert Recogniser(parse_grammar(text)).read("the attic, please").slots == {"room": "attic"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
