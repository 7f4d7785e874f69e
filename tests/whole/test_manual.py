import pkgutil
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
README = ROOT / "README.md"
PAGES = sorted(ROOT.glob("docs/*.md"))


def links_in(text):
    """The relative ones, each as its path and its anchor."""
    return re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", text)


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for page in [README, *PAGES]:
        for path, anchor in links_in(page.read_text()):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []


def test_every_page_is_in_the_readmes_table():
    table = README.read_text().partition("\n## Manual\n")[2]
    assert set(PAGES) - {ROOT / path for path, _anchor in links_in(table)} == set()


@pytest.mark.parametrize("page", ["architecture", "compatibility", "contributing", "glossary", "python"])
def test_each_name_in_the_code_that_a_page_gives_is_there_today(page):
    text = (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8")
    names = re.findall(r"`((?:fairfloat|core|market|approvals|freefloat|indices|valuation|audit)(?:\.\w+)+)`", text)

    assert names
    for name in names:
        pkgutil.resolve_name(name)  # an old name warns, and that is an error here
