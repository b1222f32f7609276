"""Every kind of sealed folder opens through one function, also as older releases wrote it."""

import json
import shutil

import pytest

from curvecli.errors import InputError
from curvecli.store.seal import open_sealed
from tests.samples import ROOT

SAVED = ROOT / "tests/saved_runs"
FOLDERS = {
    "build": SAVED / "format-1/bonos-m",
    "batch": SAVED / "format-2/history",
    "close": min((SAVED / "format-2-portfolio/archive").glob("????-??-??")),
    "value": SAVED / "format-2-portfolio/valuation",
}


@pytest.mark.parametrize("kind", FOLDERS)
def test_a_folder_opens_as_its_own_kind_and_as_no_other(kind):
    assert open_sealed(FOLDERS[kind]).kind == kind
    assert not open_sealed(FOLDERS[kind], kind).is_edited
    for other in FOLDERS.keys() - {kind}:
        with pytest.raises(InputError, match="hold"):
            open_sealed(FOLDERS[kind], other)


@pytest.mark.parametrize("kind", FOLDERS)
def test_an_edited_manifest_is_refused_and_is_the_first_fault(tmp_path, kind):
    folder = shutil.copytree(FOLDERS[kind], tmp_path / "copy")
    report = open_sealed(folder).report | {"date": "2001-01-01"}
    (folder / "report.json").write_text(json.dumps(report))
    with pytest.raises(InputError, match="has been edited"):
        open_sealed(folder, kind)
    assert open_sealed(folder).faults()[0] == "report.json has been edited since its run wrote it"


@pytest.mark.parametrize("kind", FOLDERS)
def test_a_changed_file_is_a_fault(tmp_path, kind):
    folder = shutil.copytree(FOLDERS[kind], tmp_path / "copy")
    opened = open_sealed(folder, kind)
    name, before = next(iter(opened.hashes)), opened.faults()
    (folder / name).write_bytes(b"changed")
    assert set(opened.faults()) - set(before) == {
        f"{name} has changed: its hash is not the one in the report"
    }
