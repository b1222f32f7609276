"""A command and its Python function have the same options, and each option reaches the job."""

from dataclasses import fields
from inspect import signature

import pytest
import typer

import curvecli
from curvecli.cli.app import make_app
from curvecli.cli.invocation import command_options
from curvecli.jobs.batch.run import BatchJob
from curvecli.jobs.close.job import CloseOptions
from curvecli.jobs.price.api import run_pricing
from curvecli.jobs.steps.build_curve import BuildJob
from curvecli.jobs.steps.options import python_options
from curvecli.jobs.swap.api import run_swap
from curvecli.jobs.value.job import ValueJob
from tests.samples import QUOTES

COMMANDS = typer.main.get_command(make_app([])).commands
ONLY_IN_THE_COMMAND = {
    "build": {"udi"},
    "batch": set(),
    "close": {"init"},
    "value": {"table"},
    "price": {"flows", "trace", "output", "force", "strict", "accept", "reason", "lang"},
    "swap": {"flows", "output", "force", "lang"},
}


def keywords_of(name):
    """The parameters of a command, under the names that Python gives them."""
    own = {one.name for one in COMMANDS[name].params} - {"quiet", "debug"}
    return {"html" if one == "no_html" else one for one in own}


@pytest.mark.parametrize("name", ONLY_IN_THE_COMMAND)
def test_every_option_of_a_command_has_its_python_keyword(name):
    parameters = signature(getattr(curvecli, name)).parameters.values()
    keywords = {one.name for one in parameters if one.kind != one.VAR_POSITIONAL}
    assert keywords_of(name) - keywords == ONLY_IN_THE_COMMAND[name]
    assert keywords <= keywords_of(name)


class Watched(dict):
    """Options that remember which of them were read."""

    def __init__(self, options):
        super().__init__(options)
        self.read = set()

    def __getitem__(self, name):
        self.read.add(name)
        return super().__getitem__(name)

    def get(self, name, default=None):
        self.read.add(name)
        return super().get(name, default)


@pytest.mark.parametrize(
    ("line", "take", "left_to_the_command"),
    [
        ("build QUOTES", BuildJob.of, set()),
        ("batch QUOTES -o history", BatchJob.of, set()),
        ("close QUOTES", CloseOptions.of, {"init"}),
        ("value QUOTES --curves CURVE", ValueJob.of, set()),
        (
            "price --type cete --days 91 --yield 7",
            lambda options: run_pricing(options, from_command=True),
            ONLY_IN_THE_COMMAND["price"] - {"flows", "trace"},
        ),
        (
            "swap --curve CURVE --tenor 13x1",
            lambda options: run_swap(options, date_option="--curve-date "),
            ONLY_IN_THE_COMMAND["swap"],
        ),
    ],
)
def test_no_option_is_lost_on_its_way_to_the_job(tiie_2026, line, take, left_to_the_command):
    paths = {"QUOTES": str(QUOTES), "CURVE": str(tiie_2026)}
    name, *arguments = (paths.get(word, word) for word in line.split())
    options = Watched(command_options(COMMANDS[name].make_context(name, arguments)))
    take(options)
    assert keywords_of(name) - options.read == left_to_the_command


def test_a_valuation_records_every_option_that_can_change_it():
    defaults = {name: one.default for name, one in signature(curvecli.value).parameters.items()}
    job = ValueJob.of(python_options(defaults | {"positions": "a.csv", "curves": "archive"}))
    flags = {"set" if one.name == "settings" else one.name for one in COMMANDS["value"].params}
    assert set(job.options()) == flags - {"positions", "output", "force", "quiet", "debug"}


@pytest.mark.parametrize("job", [BuildJob, BatchJob, CloseOptions, ValueJob])
def test_a_job_takes_its_options_only_by_keyword(job):
    assert all(one.kw_only for one in fields(job))


def test_a_usage_error_in_unknown_words_is_shown_as_it_is(cli, monkeypatch):
    monkeypatch.setattr(typer.BadParameter, "format_message", lambda error: "Some new wording")
    outcome = cli("batch", QUOTES, "-o", "history", "--jobs", 0, "--lang", "es")
    assert outcome.refused(2, "error: Some new wording", "curvecli batch --help")
