"""The manual's commands run as written, and print the lines that it shows."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from curvecli.cli.app import COMMANDS
from curvecli.methodology.loading import load_methodology, shipped
from tests.samples import ROOT, SAMPLES

PAGES = sorted([*ROOT.glob("README*.md"), *(ROOT / "docs").rglob("*.md")])
BIN = Path(sys.executable).parent


def blocks(page, kind):
    return re.findall(rf"```{kind}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def shell(command, folder):
    environment = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    return subprocess.run(
        command, shell=True, cwd=folder, env=environment, capture_output=True, text=True
    )


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks(page, "console")],
    ids=lambda page: str(page.relative_to(ROOT)),
)
def test_a_pages_examples_run_and_print_what_it_shows(page, tmp_path):
    shutil.copytree(SAMPLES, tmp_path / "sample_data")
    exports = ""
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, *shown = example.replace("\\\n", " ").splitlines()
        if command.startswith("export "):
            exports += f"{command}; "
        done = shell(exports + command, tmp_path)
        assert done.returncode == 0, (command, done.stderr)
        assert [line for line in shown if line not in done.stdout.splitlines()] == [], command
    for script in blocks(page, "python"):
        subprocess.run(
            [sys.executable, "-c", script], cwd=tmp_path, check=True, capture_output=True
        )


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example(cli, command):
    assert f"curvecli {command} " in cli(command, "--help").out.split("Example:")[1]


def test_the_manual_names_every_key_and_methodology():
    manual, keys = "".join(page.read_text("utf-8") for page in PAGES), set(shipped())
    for name in shipped():
        for section, values in load_methodology(name).as_mapping().items():
            prefix = "" if section == "checks" else f"{section}."
            own_keys = isinstance(values, dict) and section != "discount"
            keys |= {prefix + key for key in values} if own_keys else {section}
    assert sorted(key for key in keys if f"`{key}`" not in manual) == []


def test_every_link_leads_somewhere():
    for page in PAGES:
        for target, _, anchor in re.findall(r"\]\(([^)#]*)(#([^)]*))?\)", page.read_text("utf-8")):
            path = page.parent / (target or page.name)
            assert path.exists(), (page, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
                assert anchor in [heading.lower().replace(" ", "-") for heading in headings], (
                    page,
                    anchor,
                )
