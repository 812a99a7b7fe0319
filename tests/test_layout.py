"""The shape of the package: small folders, and no files that import each other in a circle."""

import graphlib
from pathlib import Path

import grimp
import pytest

import binance_async

PACKAGE = Path(binance_async.__file__).parent
# Orders, books and accounts of the matching engine refer to each other by nature.
MAY_HAVE_CIRCLES = "binance_async.sandbox.engine"


def test_no_files_import_each_other_in_a_circle():
    # The graph includes imports inside functions and under TYPE_CHECKING.
    graph = grimp.build_graph("binance_async", cache_dir=None)
    graph.squash_module(MAY_HAVE_CIRCLES)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}

    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as error:
        pytest.fail(" <- ".join(error.args[1]))


@pytest.mark.parametrize("folder", ["core", "live", "sandbox"])
def test_a_folder_keeps_few_loose_files(folder):
    assert len(list((PACKAGE / folder).glob("*.py"))) <= 15
