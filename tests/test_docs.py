"""The code in the README and the manual runs, and the pages agree with the package."""

import ast
import inspect
import os
import re
from pathlib import Path

import pytest

from docs import endpoints
from tests.support.threaded import ThreadedSandbox

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)
PAGES = {
    page.relative_to(ROOT).as_posix(): page.read_text(encoding="utf-8")
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")))
}


@pytest.mark.parametrize("page", [page for page, text in PAGES.items() if BLOCK.search(text)])
async def test_the_code_on_a_page_runs(page, sandbox, client, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("BINANCE_")]:
        monkeypatch.delenv(name)
    names = {"sandbox": sandbox, "client": client, "__name__": "page"}
    for block in BLOCK.finditer(PAGES[page]):
        source = "\n" * PAGES[page].count("\n", 0, block.start(1)) + block[1]
        if "BlockingClient.from_env(" in source:  # It would block this loop, and so `sandbox`.
            with ThreadedSandbox(moving=True) as exchange, monkeypatch.context() as patch:
                for name, value in exchange.environment.items():
                    patch.setenv(name, value)
                exec(compile(source, page, "exec"), {})
            continue
        result = eval(compile(source, page, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT), names)
        if inspect.iscoroutine(result):
            await result
        if "main" in names:  # A whole program, whose own asyncio.run() cannot run in here.
            await names.pop("main")()


def test_the_table_of_endpoints_is_current():
    assert PAGES["docs/reference/endpoints.md"] == endpoints.page(), "run docs/endpoints.py"


async def test_the_migration_page_names_real_methods(client):
    before, wapi = PAGES["docs/how-to/migrate.md"].split("## The retired")
    successors = re.findall(r"^\| `\w+` \| `(\w+)` \|$", wapi, re.MULTILINE)
    assert len(successors) == 9
    paths = re.findall(r"`((?:spot|usdm|margin|wallet)\.[\w.]+)`", before)
    for path in [*paths, *(f"wallet.{name}" for name in successors)]:
        assert eval(path, {name: getattr(client, name) for name in endpoints.PRODUCTS})


def test_every_link_leads_somewhere():
    for page, text in PAGES.items():
        for target in re.findall(r"\]\((?!http)([^)#]+)", text):
            assert ((ROOT / page).parent / target).exists(), f"{page} links to {target}"
