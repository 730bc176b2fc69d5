import re
import shlex
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
_BLOCK = re.compile(r"(?:^`([\w.]+)`:\n\n)?^```(\w+)\n(.*?)^```", re.M | re.S)


def blocks(page):
    """Each block's file name if it has one, its language and its text."""
    return _BLOCK.findall(page.read_text("utf-8"))


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(kind in ("sh", "python") for _, kind, _ in blocks(page))],
    ids=lambda p: p.stem,
)
def test_examples_run(page, command):
    for name, kind, text in blocks(page):
        if name:
            Path(name).write_text(text, "utf-8")
        elif kind == "python":
            exec(text, {"__name__": "example"})
        elif kind == "sh":
            for line in text.splitlines():
                call, _, output = line.partition(" > ")
                program, *arguments = (sys.executable if word == "python" else word for word in shlex.split(call))
                done = command(*arguments)
                assert (program, done.exit_code) == ("relcore", 0), f"{line}: {done.stderr}"
                if output:
                    Path(output).write_text(done.stdout)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_to_files(page):
    assert [
        link for link in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")) if not (page.parent / link).exists()
    ] == []
