import base64
import io
import subprocess
import sys
from html.parser import HTMLParser

import matplotlib.image
import numpy as np
import pytest
import scipy.sparse as sp
from numpy.testing import assert_array_equal

import galahad_presolve as gp
from galahad_presolve.report import write_report
from galahad_presolve.report.patterns import draw_pattern, entry_counts

from .problems import EXAMPLES, every_bound


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.rows, self.text = set(), [], [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]
        if tag == "tr":
            self.rows.append([])

    def handle_data(self, data):
        self.text += data
        if self.lasttag == "td" and data.strip():
            self.rows[-1].append(data)


def test_the_page_holds_the_sizes_tables_and_patterns(tmp_path):
    problem = gp.read(EXAMPLES / "production_plan.mps")
    with gp.presolve(problem) as presolved:
        write_report(presolved, tmp_path / "plan.html")
        page = Page(tmp_path / "plan.html")
        assert ["Rows", "528", str(presolved.reduced.m)] in [row[:3] for row in page.rows]
        for kind, count in presolved.summary().items():
            assert [kind, f"{count:,}"] in page.rows
        for name in problem.row_names:
            assert [name, str(presolved.row_fate(name))] in page.rows
        for name in problem.column_names:
            assert [name, str(presolved.column_fate(name))] in page.rows
    before, after = (link.removeprefix("data:image/png;base64,") for link in page.links)
    assert before != after
    assert all(base64.b64decode(image).startswith(b"\x89PNG") for image in (before, after))


def test_solve_adds_its_result_and_a_qp_its_hessian(tmp_path):
    result = gp.solve(every_bound()[0], report=tmp_path / "qp.html")
    page = Page(tmp_path / "qp.html")
    assert ["Status", "optimal"] in page.rows
    assert ["Objective", f"{result.objective:.12g}"] in page.rows
    assert len(page.links) == 4


def test_a_missing_folder_is_noticed_before_the_solve(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        gp.solve(every_bound()[0], pytest.fail, report=tmp_path / "absent" / "qp.html")


def test_names_stay_text(tmp_path):
    name = '</title></td><script>"&amp; $\\x$ é'
    for need, status in ((1, "optimal"), (9, "infeasible")):
        names = {"name": name, "row_names": [name], "column_names": [name, "b"]}
        problem = gp.Problem([1, 2], [[1, 1]], c_l=need, x_l=0, x_u=2, **names)
        gp.solve(problem, report=tmp_path / "names.html")
        page = Page(tmp_path / "names.html")
        assert "script" not in page.tags
        assert ["Status", status] in page.rows
        assert any(name in cell for row in page.rows for cell in row)


def test_a_large_problem_makes_a_small_page(tmp_path):
    n = 50_000
    A = sp.diags_array([1.0, 2.0], offsets=[0, 1], shape=(n, n))
    with gp.presolve(gp.Problem(np.ones(n), A, c_u=9, x_l=0, x_u=1)) as presolved:
        write_report(presolved, tmp_path / "large.html")
    assert (tmp_path / "large.html").stat().st_size < 2_000_000
    assert "the first 5,000 of 50,000" in Page(tmp_path / "large.html").text


def test_entries_are_counted_in_their_cells():
    matrix = sp.csr_array([[1, 1, 0, 0, 1], [0, 1, 0, 0, 0], [0, 0, 0, 1, 0]])
    assert_array_equal(entry_counts(matrix, (2, 2)), [[3, 0, 1], [0, 1, 0]])


def test_a_lone_entry_of_a_huge_matrix_shows():
    shape = (100_000, 300_000)
    lone = sp.csr_array(([1.0], ([41_234], [123_456])), shape=shape)
    pictures = [draw_pattern(matrix, shape) for matrix in (lone, sp.csr_array(shape))]
    with_it, without = (matplotlib.image.imread(io.BytesIO(png)) for png in pictures)
    assert 0 < (with_it != without).any(axis=2).sum() < 100


def test_missing_matplotlib_names_the_extra():
    code = "import sys; sys.modules['matplotlib'] = None; import galahad_presolve.report"
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "pip install 'galahad-presolve[report]'" in finished.stderr
