"""Running unattended: the expected date, accepted warnings, first nights and holidays."""

import datetime as dt
import os
import re
import subprocess
import sys

import pytest
import time_machine

import curvecli
from tests.samples import QUOTES, ROOT, TIIE, bonos_on, curve_rows, report_of

BUILD = ["build", "--funding", 7.7, "--no-html", "--grid", "1:10920:364"]
FRIDAY, TUESDAY = dt.date(2009, 1, 30), dt.date(2009, 2, 3)
"""The Monday between them is Constitution Day."""


def test_a_file_of_another_date_exits_4_and_publishes_nothing(cli, tmp_path):
    late = cli(*BUILD, QUOTES, "--expect-date", "2009-02-03", "-o", tmp_path / "out")
    assert late.refused(4, "2009-02-03", "2009-01-30")
    assert not (tmp_path / "out").exists()
    assert cli(*BUILD, QUOTES, "--expect-date", "2009-01-30").status == 0
    with pytest.raises(curvecli.CheckError):
        curvecli.build(QUOTES, funding=7.7, expect_date=TUESDAY)


def test_date_cannot_vouch_for_a_stale_file(cli):
    both = ["--date", "2009-02-03", "--expect-date", "2009-02-03"]
    assert cli(*BUILD, QUOTES, *both).refused(4, "2009-01-30")
    assert cli("build", TIIE, "-m", "tiie-28", *both[2:]).refused(4, "no date")
    assert "only confirms --date" in cli("build", TIIE, "-m", "tiie-28", *both).err


def test_the_expected_date_is_taken_from_a_file_of_many(cli, write):
    file = write(
        "date,days,rate\n2024-01-15,28,7\n2024-01-15,91,7.1\n2024-01-16,28,8\n2024-01-16,91,8\n"
    )
    assert cli("build", file, "-m", "cetes", "--expect-date", "2024-01-16").rate(28) == "8.000000"


@pytest.mark.parametrize(
    ("utc", "status"),
    [
        ("2009-01-30T05:59", 4),
        ("2009-01-30T06:00", 0),
        ("2009-02-01T18:00", 0),
        ("2009-02-03T05:59", 0),
        ("2009-02-03T06:00", 4),
    ],
)
def test_today_is_the_last_business_day_in_mexico_city(cli, utc, status):
    with time_machine.travel(dt.datetime.fromisoformat(f"{utc}+00:00"), tick=False):
        assert cli(*BUILD, QUOTES, "--expect-date", "today").status == status


def test_a_batch_that_finds_only_yesterdays_file_exits_4(cli, tmp_path):
    batch = ["batch", QUOTES, *BUILD[1:], "-o", tmp_path, "--strict", "--quiet"]
    for _ in ("fresh", "resumed"):
        assert cli(*batch, "--expect-date", "2009-02-03").refused(4, "2009-02-03", "2009-01-30")
        assert (report_of(tmp_path)["missing_date"], list(curve_rows(tmp_path))) == (
            "2009-02-03",
            ["2009-01-30"],
        )
    assert (cli(*batch, "--expect-date", "2009-01-30").err, report_of(tmp_path)["verdict"]) == (
        "",
        "passed",
    )


def test_an_accepted_warning_is_published_with_its_reason(cli, write, tmp_path):
    night = [*BUILD[:3], "--previous", tmp_path / "out", "-o", tmp_path / "out", "--strict"]
    cli(*night, QUOTES)
    jump = write(bonos_on(TUESDAY, 0.6))
    assert cli(*night, jump).refused(4, "--accept large-move")
    assert cli(*night, jump, "--accept", "unchanged", "--reason", "x").refused(4, "large-move")
    assert cli(*night, jump, "--accept", "large-move", "--reason", "a <real> move").status == 0
    report = report_of(tmp_path / "out")
    assert report["accepted"] == [
        {"code": "large-move", "reason": "a <real> move", "dates": ["2009-02-03"]}
    ]
    assert (report["verdict"], report["warnings"][0]["code"]) == ("accepted", "large-move")
    page = (tmp_path / "out/report.html").read_text("utf-8")
    assert ("a &lt;real&gt; move" in page, "No warnings" in page) == (True, False)
    assert cli(*night, write(bonos_on(dt.date(2009, 2, 4), 0.61))).status == 0


def test_a_vendors_correction_names_what_changed_and_can_be_accepted(cli, write, tmp_path):
    night = [*BUILD, "--previous", tmp_path / "out", "-o", tmp_path / "out", "--strict"]
    cli(*night, write(bonos_on(FRIDAY, changes={"141218": 0.3})))
    corrected = [*night, write(bonos_on(FRIDAY))]
    assert cli(*corrected).refused(4, "date-not-advanced", "M_BONOS_141218 by -30 bp")
    assert cli(*corrected, "--accept", "date-not-advanced", "--reason", "corrected").status == 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--accept", "large-move"], "--reason"),
        (["--accept", "large-move", "--reason", " "], "--reason"),
        (["--reason", "why"], "--accept"),
        (["--accept", "large-mvoe", "--reason", "why"], "--accept large-move"),
        (["--expect-date", "soon"], "YYYY-MM-DD"),
    ],
)
def test_a_malformed_acceptance_or_date_is_wrong_usage(cli, options, words):
    assert cli(*BUILD, QUOTES, *options).refused(2, words)


def test_only_the_output_folder_may_be_missing_as_the_previous_run(cli, tmp_path):
    assert cli(*BUILD, QUOTES, "--previous", tmp_path / "a", "-o", tmp_path / "b").refused(
        1, "no such folder"
    )
    first = cli(*BUILD, QUOTES, "--previous", tmp_path / "b/../a", "-o", tmp_path / "a", "--strict")
    assert (first.status, "no earlier run" in first.err) == (0, True)


CLOCKED = """#!{python}
import datetime, os, time_machine
time_machine.travel(datetime.datetime.fromisoformat(os.environ["NOW"])).start()
from curvecli.__main__ import run
if __name__ == "__main__":
    run()
"""
CRON_LINES = re.findall(r"```crontab\n(.*?)\n```", (ROOT / "docs/cron.md").read_text("utf-8"))


@pytest.mark.parametrize("line", CRON_LINES, ids=lambda line: line.split("curvecli ")[1].split()[0])
def test_the_manuals_cron_lines_run_for_five_days(cli, tmp_path, line):
    script = tmp_path / ".venv/bin/curvecli"
    script.parent.mkdir(parents=True)
    script.write_text(CLOCKED.format(python=sys.executable))
    script.chmod(0o755)
    minute, hour, *_, command = line.split(None, 5)
    folder = tmp_path / re.search(r" -o (\S+)", command)[1]

    def night(day, shift=None, changes=None):
        if shift is not None:
            (tmp_path / "vector.csv").write_text(bonos_on(day, shift, changes))
            with (tmp_path / "funding.csv").open("a") as funding:
                funding.write(f"{day},7.70\n")
        done = subprocess.run(
            command.replace("/srv/curves", str(tmp_path)),
            shell=True,
            env={
                "NOW": f"{day}T{hour}:{minute}-06:00",
                "PATH": "/usr/bin:/bin",
                "PYTHONWARNINGS": os.environ["PYTHONWARNINGS"],
            },
            capture_output=True,
            text=True,
        )
        assert (done.stdout, bool(done.stderr)) == ("", done.returncode != 0), done.stderr
        assert cli("verify", folder).status == 0
        return done.returncode, report_of(folder)["date"]

    (tmp_path / "funding.csv").write_text("date,rate\n")
    assert night(FRIDAY, 0) == (0, "2009-01-30")
    assert night(dt.date(2009, 2, 2)) == (0, "2009-01-30"), "a bank holiday"
    assert night(TUESDAY) == (4, "2009-01-30"), "the file is late"
    assert night(dt.date(2009, 2, 4), 0.02, {"141218": 0.4}) == (4, "2009-01-30"), "a typo"
    assert night(dt.date(2009, 2, 5), 0.03) == (0, "2009-02-05")


def test_the_manual_has_a_cron_line_for_build_and_for_batch():
    assert len(CRON_LINES) == 2
