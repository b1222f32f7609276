import pytest

from tests.days import vector


@pytest.fixture
def value(cli, archive):
    """Runs `value` on one of the made-up days."""

    def run(*arguments, day=18, **options):
        market = ["--curves", archive / f"2026-03-{day}", "--prices", vector(day)]
        return cli("value", *arguments, *market, **options)

    return run
