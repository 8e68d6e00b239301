"""The manual's examples run, its links lead somewhere, and its generated page is current."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from docs.make_designs import page

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "path", [path for path in PAGES if "```" in path.read_text("utf-8")], ids=lambda path: path.stem
)
def test_the_examples_run(path, run):
    """A block that opens with a file's name is saved under it. A command exits 0, unless its comment says otherwise."""
    shutil.copytree(ROOT / "configs", "configs")
    examples = EXAMPLES.findall(path.read_text("utf-8"))
    assert examples
    for language, text in examples:
        if named := re.match(r"# (\S+\.\w+)\n", text):
            Path(named[1]).write_text(text, "utf-8")
        elif language == "yaml":
            Path("example.yaml").write_text(text, "utf-8")
            assert run("build", "example.yaml", "--format", "md").exit_code == 0, text
        elif language == "python":
            exec(text, {})
        elif language == "console":
            command, _, printed = text.partition("\n")
            assert run(*shlex.split(command)[2:]).stdout == printed
        for line in re.findall(r"^tablegen (.*)", text, re.MULTILINE):
            found = run(*shlex.split(line, comments=True))
            assert found.exit_code == int("# exit 1" in line), (line, found.stderr)


def test_links_lead_to_files_and_the_readme_lists_every_page():
    links = {path: re.findall(r'(?:\]\(|src=")(?!http|{)([^)#"]+)', path.read_text("utf-8")) for path in PAGES}
    assert [link for path in PAGES for link in links[path] if not (path.parent / link).exists()] == []
    assert {ROOT / link for link in links[PAGES[0]]} >= set(PAGES[1:])


def test_the_page_of_designs_is_current():
    assert (ROOT / "docs" / "designs.md").read_text("utf-8") == page(), "run: python -m docs.make_designs"
