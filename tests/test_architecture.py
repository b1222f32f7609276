"""The rules of the architecture that `import-linter` cannot hold."""

import re
from collections import Counter

from tests.samples import ROOT

PACKAGE = ROOT / "curvecli"


def test_no_package_holds_more_than_a_fifth_of_the_source():
    lines = Counter()
    for path in PACKAGE.rglob("*.py"):
        lines[path.relative_to(PACKAGE).parts[0]] += path.read_text("utf-8").count("\n")
    assert max(lines.values()) <= lines.total() / 5, lines


def test_only_calibration_and_methodology_ask_how_a_curve_is_built():
    asks = re.compile(
        r"(?<!scipy)(?<!calibration)\.(interpolate|bootstrap|fit|fits_prices)\b(?![.(\"])|methodology\.fit"
    )
    files = [*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.html")]
    asking = {
        path.relative_to(PACKAGE).parts[0] for path in files if asks.search(path.read_text("utf-8"))
    }
    assert asking == {"calibration", "methodology"}


def test_every_file_that_the_architecture_names_exists():
    named = re.findall(
        r"`([\w/]+/\w+\.(?:py|yaml))`", (ROOT / "docs/architecture.md").read_text("utf-8")
    )
    assert len(named) > 20
    assert [name for name in named if "NAME" not in name and not (PACKAGE / name).exists()] == []
