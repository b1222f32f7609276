import csv
import io
import os
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

import curvecli
from curvecli.cli.app import main
from tests.days import DATES, swaps, vector
from tests.samples import TIIE_2026

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


os.environ.pop("CURVECLI_LANG", None)


def pytest_configure(config):
    os.environ["PYTHONWARNINGS"] = ",".join(config.getini("filterwarnings"))


@dataclass
class Outcome:
    status: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()

    @property
    def rows(self):
        assert self.status == 0, self.err
        return list(csv.DictReader(io.StringIO(self.out)))

    def column(self, name):
        return np.array([float(row[name] or "nan") for row in self.rows])

    def rate(self, day):
        return next(row["rate"] for row in self.rows if row["days"] == str(day))

    @property
    def warnings(self):
        lines = self.err.splitlines()
        return [line.split("[")[1].split("]")[0] for line in lines if line.startswith("warning: [")]

    def refused(self, status, *words):
        assert (self.status, self.data) == (status, b""), self.err
        for word in words:
            assert word in self.err
        return True


@pytest.fixture
def cli(capsysbinary, monkeypatch):
    """Runs a command in this process."""

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        with pytest.raises(SystemExit) as exit_:
            main([str(argument) for argument in arguments])
        out, err = capsysbinary.readouterr()
        assert b"internal failure" not in err, err.decode()
        return Outcome(exit_.value.code or 0, out, err.decode())

    return run


@pytest.fixture
def write(tmp_path):
    def file(content, name="quotes.csv"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return file


@pytest.fixture
def public():
    """Vendors' and central banks' files, which the project may not carry."""
    if not (folder := os.environ.get("CURVECLI_PUBLIC_DATA")):
        pytest.skip("CURVECLI_PUBLIC_DATA is not set")
    return Path(folder)


@pytest.fixture
def tiie_2026(cli, tmp_path):
    """A run folder of a made-up TIIE 28 curve, quoted to ten years."""
    folder, options = tmp_path / "t26", ["-m", "tiie-28", "--date", "2026-03-10", "--no-html"]
    assert cli("build", "-", *options, "-o", folder, stdin=TIIE_2026.encode()).status == 0
    return folder


@pytest.fixture(scope="session")
def archive(tmp_path_factory):
    """The made-up days, closed. No test may change it."""
    folder = tmp_path_factory.mktemp("closed") / "archive"
    for day in DATES:
        curvecli.close(vector(day), swaps(day), output=folder, html=False)
    return folder
