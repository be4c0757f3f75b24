"""MkDocs hooks that build the site from Markdown that is written to be read in the repository."""

import logging
import os
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
KATEX = Path("/usr/share/javascript/katex")

# Pages outside docs/, and their paths in the site.
EXTERNAL_PAGES = {
    ROOT / "README.md": "overview.md",
    ROOT / "CHANGELOG.md": "changelog.md",
    ROOT / "reference/README.md": "reference/data.md",
}
PAGE_ROW = re.compile(r"^\| \[([^]]+)\]\(([^)#]+\.md)\)", re.MULTILINE)
RELATIVE_LINK = re.compile(r"\[([^]]*)\]\(([\w./-]+)(#[^)]*)?\)")

logger = logging.getLogger("mkdocs.hooks.manual")


def get_site_path(source: Path) -> str | None:
    """Return the path of `source` in the site, or None if the site does not include it."""
    if source.is_relative_to(DOCS):
        return source.relative_to(DOCS).as_posix()
    return EXTERNAL_PAGES.get(source)


def list_pages(markdown: str, directory: Path) -> list[dict[str, str | None]]:
    """Return a navigation entry for each table row that starts with a link to a page.

    An index page is followed by the pages that it lists.
    """
    entries = []
    for title, target in PAGE_ROW.findall(markdown):
        source = (directory / target).resolve()
        entries.append({title: get_site_path(source)})
        if source.name == "index.md":
            entries += list_pages(source.read_text(encoding="utf-8"), source.parent)
    return entries


def on_config(config: MkDocsConfig) -> None:
    config.nav = [{"Home": [{"Contents": "index.md"}, {"Overview": "overview.md"}]}]
    for section in (DOCS / "index.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        title, _, body = section.partition("\n")
        config.nav.append({title: list_pages(body, DOCS)})
    if KATEX.is_dir():
        config.extra_css.insert(0, "katex/katex.min.css")
        config.extra_javascript += ["katex/katex.min.js", "assets/math.js"]
    else:
        logger.info("%s does not exist: formulas will be shown as TeX source", KATEX)


def on_files(files: Files, config: MkDocsConfig) -> None:
    sources = dict(EXTERNAL_PAGES)
    for source in [*KATEX.glob("katex.min.*"), *KATEX.glob("fonts/*.woff2")]:
        sources[source] = f"katex/{source.relative_to(KATEX)}"
    for source, site_path in sources.items():
        if source.exists():
            page = File.generated(config, site_path, abs_src_path=str(source))
            files.append(page)


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    """Convert links between repository files into links between pages of the site."""
    source = Path(str(page.file.abs_src_path))

    def convert_link(match: re.Match[str]) -> str:
        text, target, anchor = match.groups("")
        path = (source.parent / target).resolve()
        site_path = get_site_path(path)
        if site_path is not None:
            return f"[{text}]({os.path.relpath(site_path, Path(page.file.src_uri).parent)}{anchor})"
        # Source code is not part of the site. A missing target is left for MkDocs to report.
        return text if path.exists() else match[0]

    return RELATIVE_LINK.sub(convert_link, markdown)
