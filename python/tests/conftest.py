import pathlib

import pytest

import routeproof


@pytest.fixture(scope="session")
def examples():
    return pathlib.Path(__file__).parents[2] / "examples"


@pytest.fixture
def europe(examples):
    with routeproof.Network(examples / "europe") as net:
        yield net
