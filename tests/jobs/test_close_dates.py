"""Files that are not of the day that they seem to be. 2026-03-16 is a holiday."""

import pytest

from tests.days import SHORT, swaps, vector


@pytest.fixture
def close(cli, tmp_path):
    return lambda *arguments: cli("close", *arguments, "-o", tmp_path / "a", "--no-html", *SHORT)


@pytest.fixture
def copied(write):
    """One day's swaps, which give no date of their own, under another day's name."""
    return lambda day, to: write(swaps(day).read_text(), f"swaps_202603{to}.csv")


def test_yesterdays_closed_vector_under_todays_name_is_a_warning(close, write):
    close(vector(17))
    stale = write(vector(17).read_text(), vector(18).name)
    outcome = close(stale, "--strict", "--quiet")
    assert (outcome.status, outcome.err.count("[date-mismatch]")) == (4, 1)
    assert close(stale).warnings == ["date-mismatch"]
    assert close(stale, "--strict", "--accept", "date-mismatch", "--reason", "renamed").status == 0
    assert close(vector(17), "--strict", "--quiet").err == ""


def test_a_misnamed_file_that_was_accepted_stays_accepted(close, write):
    misnamed = write(vector(17).read_text(), vector(18).name)
    assert close(misnamed, "--strict", "--accept", "date-mismatch", "--reason", "x").status == 0
    assert close(misnamed, "--strict").status == 0


@pytest.mark.parametrize("command", ["batch", "build", "build --expect-date 2026-03-17"])
def test_other_commands_also_tell_a_published_file_under_a_new_name(cli, write, tmp_path, command):
    options = ["-m", "cetes", "-o", tmp_path / "run", "--no-html"]
    options += ["--previous", tmp_path / "run"] if "build" in command else []
    assert cli(*command.split(), vector(17), *options).status == 0
    stale = write(vector(17).read_text(), vector(18).name)
    assert cli(*command.split(), stale, *options, "--strict").refused(4, "date-mismatch")
    assert "date-mismatch" in cli(*command.split(), stale, *options).warnings


@pytest.mark.parametrize(("closed", "day", "to"), [((12, 13, 17), 12, 18), ((12, 17), 17, 13)])
def test_the_swaps_of_an_earlier_or_a_later_day_are_a_warning(close, copied, closed, day, to):
    for one in closed:
        assert close(swaps(one), "--strict").status == 0
    outcome = close(copied(day, to), "--strict")
    assert outcome.refused(4, f"[unchanged] all 10 quotes are the same as those of 2026-03-{day}")
    assert close(copied(day, to), "--strict", "--accept", "unchanged", "--reason", "x").status == 0


def test_a_vector_that_repeats_an_older_one_under_a_new_date_is_a_warning(close, write):
    close(vector(12)), close(vector(13))
    redated = write(vector(12).read_text().replace("20260312,", "20260317,"))
    assert "all 9 quotes are the same as those of 2026-03-12" in close(redated).err


def test_old_swaps_of_a_discount_curve_are_a_warning(close, write):
    job = ["--job", write("curves: {ois: tiie-28-ois}", "job.yaml")]
    close(swaps(12), *job), close(swaps(13), *job)
    new, old = (swaps(day).read_text().splitlines(keepends=True) for day in (17, 12))
    mixed = write("".join(new[:11] + old[11:]), swaps(17).name)
    assert "all 10 quotes are the same as those of 2026-03-12" in close(mixed, *job).err


def test_a_copy_of_the_previous_day_is_told_once(close, copied):
    close(swaps(12))
    outcome = close(copied(12, 13))
    assert ("0 of 10" in outcome.err, "same as those" in outcome.err) == (True, False)


def test_copies_are_not_looked_for_when_the_check_is_off(close, copied):
    close(swaps(12)), close(swaps(13))
    assert close(copied(12, 17), "--strict", "--set", "checks.min_changed=null").status == 0


@pytest.mark.parametrize(("kept", "changed"), [(3, ""), (10, "1")])
def test_few_quotes_or_one_that_differs_make_no_copy(close, write, kept, changed):
    def quotes(day, to, ending=""):
        lines = swaps(day).read_text().splitlines()[-kept:]
        return write("\n".join(lines) + ending, f"swaps_202603{to}.csv")

    close(quotes(12, 12)), close(quotes(13, 13))
    outcome = close(quotes(12, 17, changed))
    assert (outcome.status, "unchanged" in outcome.warnings) == (0, False)


@pytest.mark.parametrize("damage", ["", "[]", '{"format_version": 2, "quotes": [1]}'])
def test_a_damaged_neighbour_does_not_fail_the_night(close, tmp_path, damage):
    close(swaps(12)), close(swaps(13))
    (tmp_path / "a/2026-03-12/ftiie/report.json").write_text(damage)
    assert close(swaps(17), "--strict").status == 0


@pytest.mark.parametrize("day", [14, 15, 16])
def test_a_day_on_which_the_market_is_closed_is_a_warning_of_close_alone(
    cli, close, copied, tmp_path, day
):
    assert close(copied(13, day), "--strict").refused(4, "not-a-business-day", f"2026-03-{day}")
    assert close(copied(13, day), "--strict", "--set", "conventions.calendar=none").status == 0
    options = ["-m", "ftiie", "--strict", "--no-html", "-o", tmp_path / "history"]
    assert cli("batch", copied(13, day), *options).status == 0


def test_valmers_days_in_sequence_are_neither_copies_nor_missing_anything(close, public):
    files = [["vector_20261105", "ftiie_20261105"], ["vector_20261111"], ["vector_20261112"]]
    for names in files:
        outcome = close(*(public / f"valmer_{name}.csv" for name in names))
        assert outcome.status == 0
        assert not {"unchanged", "missing-bond", "not-a-business-day"} & set(outcome.warnings)
