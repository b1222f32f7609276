"""A library may reword its errors. Ours then quote the new words, and keep their exit status."""

import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from pydantic_core import PydanticCustomError, ValidationError

from curvecli.messages.language import translated
from curvecli.methodology.validation_errors import complaints
from tests.samples import QUOTES, ROOT

NEW_WORDS = "words of a later release"


@pytest.mark.parametrize("library", ["clarabel", "matplotlib", "xlsxwriter"])
def test_a_library_whose_output_we_parse_has_a_highest_version(library):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    limits = {one.name: one.specifier for one in map(Requirement, project["dependencies"])}
    assert "<" in {limit.operator for limit in limits[library]}


@pytest.mark.parametrize(
    ("code", "expected"), [("dict_type", "should be a mapping of settings"), ("other", NEW_WORDS)]
)
def test_a_reworded_error_of_pydantic_still_names_its_setting(code, expected):
    problem = {"type": PydanticCustomError(code, NEW_WORDS), "loc": ("grid",), "input": 3}
    [line] = complaints(ValidationError.from_exception_data("Methodology", [problem]), "m.yaml")
    assert line.startswith("m.yaml: grid: ") and line.endswith(expected)
    assert translated(line, "es").startswith("m.yaml: grid: ")


def test_a_reworded_error_of_yaml_still_refuses_the_file(cli, write, monkeypatch):
    path, parse = write("extends: bonos-m # too deep", "m.yaml"), yaml.parse

    def reworded(text, loader):
        if "too deep" in text:
            raise yaml.MarkedYAMLError(problem=NEW_WORDS)
        return parse(text, loader)

    monkeypatch.setattr(yaml, "parse", reworded)
    result = cli("build", QUOTES, "-m", path)
    assert result.status == 3 and f"not valid YAML: {NEW_WORDS}" in result.err


def test_a_reworded_error_of_calamine_still_refuses_the_workbook(cli, tmp_path, monkeypatch):
    class Reworded:
        def from_filelike(self):
            raise RuntimeError(NEW_WORDS)

    assert (
        cli(
            "build", QUOTES, "--funding", 7.7, "--format", "xlsx", "--no-html", "-o", tmp_path
        ).status
        == 0
    )
    monkeypatch.setattr("curvecli.readers.files.excel.CalamineWorkbook", Reworded)
    result = cli("build", tmp_path / "nodes.xlsx")
    assert result.status == 3 and f"cannot read it as a workbook ({NEW_WORDS})" in result.err
