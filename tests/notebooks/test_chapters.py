"""Every chapter keeps the handbook's form, and runs under a reader's kernel."""

import re
import shutil

import nbformat
import pytest
from nbclient import NotebookClient

from reltest.published import sources
from tests.notebooks import chapter_rules as rules

PATHS = sorted(rules.NOTEBOOKS.glob("*.ipynb"))
each_chapter = pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)

# Moves the live widgets of every explorer to each combination of their ends.
TO_THE_ENDS = """
import gc, itertools, re, warnings
from reltest.views.explorer import Explorer

warnings.simplefilter("error", RuntimeWarning)
explorers = [item for item in gc.get_objects() if type(item) is Explorer]
assert explorers
for explorer in explorers:
    pictures = set()
    for ends in itertools.product(*[(0, len(w.options) - 1) for w in explorer.inputs]):
        for widget, index in zip(explorer.inputs, ends):
            widget.index = index
        assert "alert" not in explorer.readout.value, explorer.readout.value
        assert not re.search(r"\\b(nan|inf)\\b", explorer.readout.value), explorer.readout.value
        pictures.add(bytes(explorer.image.value))
    assert len(pictures) > 1
"""


def test_there_are_22_chapters_between_the_start_and_the_capstone():
    assert [int(path.name[:2]) for path in PATHS] == list(range(24))


@each_chapter
def test_form(path):
    notebook = nbformat.read(path, 4)
    assert not any(cell.outputs or cell.execution_count for cell in rules.code_cells(notebook))
    assert not rules.faults_of_form(notebook)
    assert path == PATHS[0] or not rules.faults_of_content(notebook)


def test_all_59_figures_and_tables_have_one_target():
    counts = {source.key: len(source.exhibits()) for source in sources()}
    assert counts == {"Theall": 25, "Michlin": 15, "Williams": 13, "ARC": 4, "Li": 2}
    listed = [(f"{s.key} {e.label}", e.chapter) for s in sources() for e in s.exhibits()]
    pattern = rf'"((?:{"|".join(counts)}) (?:Figure|Table|Flow)[^"]*)"'
    drawn = [
        (reference, path.stem)
        for path in PATHS
        for cell in rules.code_cells(nbformat.read(path, 4))
        for reference in re.findall(pattern, cell.source)
    ]
    assert sorted(drawn) == sorted(listed)
    assert {e.status for s in sources() for e in s.exhibits()} <= {
        "recomputed",
        "sketch",
        "reconstructed",
    }


@pytest.mark.slow
@each_chapter
def test_it_runs_live_with_every_explorer_at_its_ends(path, tmp_path):
    shutil.copytree(rules.NOTEBOOKS / "logs", tmp_path / "logs")
    notebook = nbformat.read(path, 4)
    notebook.cells.append(nbformat.v4.new_code_cell(TO_THE_ENDS))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in rules.code_cells(notebook) for output in cell.outputs]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
