"""The docstrings, from which the manual's Python reference is generated."""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

import kerrball

MODULES = [
    info.name
    for info in pkgutil.walk_packages(kerrball.__path__, "kerrball.")
    if info.name != "kerrball.kerrball_hdf5"  # a shared library that C++ loads
]
FUNCTIONS = [name for name in kerrball.__all__ if inspect.isfunction(getattr(kerrball, name))]


@pytest.mark.parametrize("module", ["kerrball", *MODULES])
def test_examples_run(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    importlib.import_module("kerrball.qnm")
    result = doctest.testmod(importlib.import_module(module), extraglobs={"kerrball": kerrball})
    assert result.failed == 0


@pytest.mark.parametrize("name", FUNCTIONS)
def test_function_documents_every_parameter(name):
    function = getattr(kerrball, name)
    docstring = inspect.getdoc(function)
    assert "\nReturns\n" in docstring and "\nExamples\n" in docstring
    headings = re.findall(r"(?m)^\**(\w+(?:, \w+)*)(?: : .*)?$", docstring)
    documented = {parameter for heading in headings for parameter in heading.split(", ")}
    assert set(inspect.signature(function).parameters) <= documented
