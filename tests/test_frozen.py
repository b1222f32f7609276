"""A curve and a methodology are values: once made, they cannot be changed."""

import pickle
from dataclasses import FrozenInstanceError, fields, is_dataclass

import numpy as np
import pytest

import curvecli
from curvecli.curves.curve import Curve
from curvecli.methodology import schema
from curvecli.methodology.loading import load_methodology, shipped
from tests.days import swaps
from tests.samples import VECTOR

METHODS = ("rate", "zero", "discount", "forward", "par")


def parts(value):
    """The value, and everything that its fields and tuples hold."""
    yield value
    if is_dataclass(value):
        value = tuple(getattr(value, one.name) for one in fields(value))
    for part in value if isinstance(value, tuple) else ():
        yield from parts(part)


def assert_frozen(value):
    for one in fields(value):
        with pytest.raises(FrozenInstanceError):
            setattr(value, one.name, None)
        with pytest.raises(FrozenInstanceError):
            delattr(value, one.name)


def bare(curve):
    """The curve without its methodology, its quotes and its provenance."""
    own = {one.name: getattr(curve, one.name) for one in fields(Curve)}
    return Curve(**own)


@pytest.fixture(scope="module", params=["bonos-m", "bonos-zero", "mcculloch", "tiie-28-ois"])
def curve(request):
    if request.param == "tiie-28-ois":
        return curvecli.build(swaps(18), request.param).curve
    return curvecli.build(VECTOR, request.param, funding=7, settings={"select.types": ["M"]}).curve


def test_no_field_of_a_curve_or_of_its_parts_can_be_assigned(curve):
    assert {type(curve)} == set(Curve.__subclasses__()) and not type(curve).__subclasses__()
    for part in filter(is_dataclass, [curve, *parts(bare(curve))]):
        assert_frozen(part)


def test_no_field_of_any_section_of_a_methodology_can_be_assigned():
    found = [part for name in shipped() for part in parts(load_methodology(name))]
    sections = list(filter(is_dataclass, found))
    declared = {
        one
        for one in vars(schema).values()
        if is_dataclass(one) and one.__module__ == schema.__name__
    }
    assert {type(section) for section in sections} == declared
    for section in sections:
        assert_frozen(section)


def test_a_curve_equals_its_own_pickle(curve):
    for one in (curve, bare(curve)):
        factor = one.discount(1000)
        copy = pickle.loads(pickle.dumps(one))
        assert (copy, hash(copy), copy.discount(1000)) == (one, hash(one), factor)


def test_a_curve_holds_nothing_that_can_be_changed_in_place(curve):
    assert not [one for one in parts(bare(curve)) if isinstance(one, np.ndarray | list | dict)]


@pytest.mark.parametrize("method", METHODS)
def test_changing_the_array_that_a_curve_gave_does_not_change_the_curve(curve, method):
    days = np.array([round(node.days) for node in curve.nodes])
    given = getattr(curve, method)(days)
    expected = given.copy()
    given[:] = 0
    np.testing.assert_array_equal(getattr(curve, method)(days), expected)
