"""Runs the manual's `sh` and `python` blocks, page by page, and checks its links.

Blocks tagged `bash` are not run: they are slow, or install software.
"""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), *ROOT.glob("reference/**/*.md")]
EXAMPLE = re.compile(r"^```(sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def get_page_name(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize(
    "page", [page for page in PAGES if EXAMPLE.search(page.read_text())], ids=get_page_name
)
def test_examples_run(page, tmp_path):
    for directory in ("build", "docs", "examples", "reference", "scripts", "tests"):
        (tmp_path / directory).symlink_to(ROOT / directory)
    for language, code in EXAMPLE.findall(page.read_text()):
        if language == "sh":
            code = re.sub(r"(?m)^(.*)# exit code (\d)$", r"c=0; \1 || c=$?; [ $c = \2 ]", code)
        interpreter = ["bash", "-eo", "pipefail"] if language == "sh" else [sys.executable]
        process = subprocess.run(
            [*interpreter, "-c", code], cwd=tmp_path, capture_output=True, text=True
        )
        assert process.returncode == 0, code + process.stderr


@pytest.mark.parametrize("page", PAGES, ids=get_page_name)
def test_link_targets_exist(page):
    targets = re.findall(r"\]\(([\w./-]+\.\w+|\.\./[\w./]+)(?:#[\w-]*)?\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
