import pytest

from curvecli.methodology.loading import load_methodology, shipped
from tests.samples import ANEXO_III, QUOTES


@pytest.mark.parametrize("name", shipped())
def test_a_printed_methodology_loads_as_itself(cli, write, name):
    assert name in [row["name"] for row in cli("methods").rows]
    assert load_methodology(write(cli("methods", name).data, "copy.yaml")) == load_methodology(name)


def test_extends_follows_a_file_beside_it_and_set_wins(write):
    write("extends: bonos-m\noutput: {decimals: 4}\nselect: {min_days: 30}", "own/base.yaml")
    path = write("extends: base.yaml\nbootstrap: {}\nlast_node: {rule: flat}", "own/ours.yaml")
    ours = load_methodology(path, [("output.decimals", 2)])
    assert (ours.name, ours.select.types, ours.select.min_days) == ("ours", ("M",), 30)
    assert (ours.output.decimals, ours.interpolate, ours.last_node.days) == (2, None, 10920)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_notepads_encodings_are_read(cli, write, encoding):
    path = write("extends: bonos-m\r\ndescription: Días\r\n".encode(encoding), "m.yaml")
    assert load_methodology(path).description == "Días"
    assert cli("build", QUOTES, "--funding", 7.7, "-m", path).data == ANEXO_III


def test_codes_stay_text(write):
    ours = load_methodology(
        write("extends: cetes\nselect: {types: [NO, 91], exclude: 0712}", "m.yaml")
    )
    assert (ours.select.types, ours.select.exclude) == (("NO", "91"), ("0712",))


BOMB = "a: &a [x,x,x,x,x,x,x,x,x]\n" + "".join(
    f"{b}: &{b} [{','.join(['*' + a] * 9)}]\n"
    for a, b in zip("abcdefghi", "bcdefghij", strict=True)
)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("extends: bonos-m\noutput: {decimal: 4}", 'did you mean "output.decimals"'),
        ("extends: bonos-m\nmax_move_bp: 4", 'did you mean "checks.max_move_bp"'),
        ("extends: bonos-m\ninterpolate: {scheme: cubic}", "should be one of linear"),
        ("extends: bonos-m\noutput: {decimals: true}", "should be a number"),
        ("extends: bonos-m\ngrid: {last: 100001}", "limit of 100,000 nodes"),
        ("extends: bonos-m\ngrid: {step: 1}\ngrid: {step: 2}", "given twice"),
        ("extends: bonos-n", 'Did you mean "bonos-m"'),
        ("extends: m.yaml", "circle"),
        ("interpolate: {}\nbootstrap: {}", "exactly one of"),
        ("name: !!python/object/apply:os.getcwd []", "not valid YAML"),
        ("name: [", "not valid YAML"),
        ("- a", "mapping"),
        ("a: &a [*a]", "20 levels"),
        pytest.param("[" * 100_000, "20 levels", id="deep"),
        pytest.param(BOMB, "1 MB", id="aliases"),
        pytest.param("#" * 1_000_001, "1 MB", id="long"),
    ],
)
def test_a_bad_methodology_is_refused_with_its_cause(cli, write, text, cause):
    assert cli("build", QUOTES, "--funding", 7.7, "-m", write(text, "m.yaml")).refused(3, cause)
