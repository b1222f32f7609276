"""A reader gets the old version of a folder or the new one, wherever a publisher overtakes it."""

import shutil
import time
from itertools import count

import pytest

import curvecli
from curvecli.jobs.verify.folder import verify
from curvecli.store import consistent_reads, seal
from curvecli.store.archive import REPLACED
from curvecli.store.atomic import PROGRESS, STAGING
from curvecli.store.consistent_reads import read_consistently
from curvecli.store.locking import held
from tests.days import swaps

DAY = "2026-03-18"


def quotes(write, rate):
    lines = swaps(18).read_text().splitlines(keepends=True)[11:]
    return write("".join(lines).replace("7.6431", rate), swaps(18).name)


@pytest.mark.parametrize("reader", [verify, lambda folder: curvecli.load(folder, DAY, "ftiie")])
@pytest.mark.parametrize(
    ("publish", "place"),
    [
        (curvecli.close, "."),
        (curvecli.close, DAY),
        (curvecli.close, f"{DAY}/ftiie"),
        (curvecli.build, "."),
        (curvecli.batch, "."),
    ],
)
def test_a_correction_after_any_file_is_read_is_no_damage(
    write, tmp_path, monkeypatch, reader, publish, place
):
    folder, first, opened = tmp_path / "out", tmp_path / "first", seal.open_source
    options = {"html": False, "settings": {"grid.days": [28, 1820]}}
    options |= {} if publish is curvecli.close else {"methodology": "ftiie"}
    publish(quotes(write, "7.6431"), output=first, **options)
    for step in count():
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(first, folder)
        calls = count()

        def overtaken(path, step=step, calls=calls):
            source = opened(path)
            if next(calls) == step:
                publish(quotes(write, "7.65"), output=folder, **options)
            return source

        with monkeypatch.context() as patch:
            patch.setattr(seal, "open_source", overtaken)
            result = reader(folder / place)
        if next(calls) <= step:
            break
        if reader is not verify:
            assert 7.65 in result.market.quotes.rate
            assert result.file == curvecli.load(folder / place, DAY, "ftiie").file
    assert step > 0


@pytest.mark.parametrize("reader", [verify, lambda folder: curvecli.load(folder, DAY, "ftiie")])
@pytest.mark.parametrize("place", [".", DAY, f"{DAY}/ftiie"])
def test_a_day_between_its_two_renames_is_waited_for(write, tmp_path, monkeypatch, reader, place):
    archive = tmp_path / "archive"
    curvecli.close(quotes(write, "7.6431"), output=archive, html=False)
    hidden = (archive / DAY).rename(archive / f"{REPLACED}{DAY}")
    monkeypatch.setattr(time, "sleep", lambda seconds: hidden.rename(archive / DAY))
    assert reader(archive / place)


def test_a_publisher_that_holds_the_lock_is_waited_for_and_a_killed_one_is_not(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(consistent_reads, "_GRACE_SECONDS", -1)
    (tmp_path / STAGING).mkdir()
    monkeypatch.setattr(time, "sleep", lambda seconds: (tmp_path / STAGING).rmdir())
    assert read_consistently(tmp_path, (tmp_path / STAGING).exists)
    with held(tmp_path):
        assert not read_consistently(tmp_path, (tmp_path / STAGING).exists)


def test_a_history_that_is_being_built_is_waited_for_only_by_a_reader_that_fails(
    tmp_path, monkeypatch
):
    (tmp_path / PROGRESS).mkdir()
    monkeypatch.setattr(time, "sleep", lambda seconds: (tmp_path / PROGRESS).rename(tmp_path / "x"))
    assert read_consistently(tmp_path, (tmp_path / PROGRESS).exists)
    assert read_consistently(tmp_path, (tmp_path / "x").stat)


def test_a_folder_at_rest_is_read_once_and_its_failure_is_raised(tmp_path):
    reads = count(1)
    assert read_consistently(tmp_path, reads.__next__) == 1
    with pytest.raises(ZeroDivisionError):
        read_consistently(tmp_path, lambda: next(reads) / 0)
    assert next(reads) == 3
