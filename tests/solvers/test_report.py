import base64
import io
import re
import subprocess
import sys
from dataclasses import replace
from html.parser import HTMLParser

import matplotlib.image
import numpy as np
import pytest
import scipy.sparse as sp
from matplotlib.colors import to_hex
from numpy.testing import assert_array_equal

import galahad_presolve as gp
from galahad_presolve.report import write_report
from galahad_presolve.report.patterns import COLOURS, Kept, draw_pattern, entry_counts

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


def test_fates_are_grouped_by_reason_with_the_kept_ones_last(tmp_path):
    problem = gp.read(EXAMPLES / "production_plan.mps")
    with gp.presolve(problem) as presolved:
        write_report(presolved, tmp_path / "plan.html")
        kept = presolved.reduced.m
    rows = (tmp_path / "plan.html").read_text("utf-8").split("<h2>Rows: ")[1].split("</section>")[0]
    groups = re.findall(r'class="count \w+">(\d+)</span> <span>(.*?)</span>', rows)
    counts, reasons = [int(count) for count, _ in groups], [reason for _, reason in groups]
    assert (sum(counts), counts[-1], reasons[-1]) == (problem.m, kept, "kept")
    assert counts[:-1] == sorted(counts[:-1], reverse=True)
    assert 3 < len(set(reasons)) == len(reasons) < 15
    assert "constraint removed" not in reasons


def test_the_page_gives_the_ranges_the_version_and_the_changed_controls(tmp_path):
    problem = gp.Problem([1, 20, 3], [[0.5, 0, 0], [300, 2, -7]], c_l=[4, 5], c_u=[4, 9000])
    for control, said in (
        (None, "All controls have their defaults."),
        (gp.Control(max_nbr_transforms=0, y_sign=-1), ": max_nbr_transforms=0, y_sign=NEGATIVE."),
    ):
        with gp.presolve(replace(problem, x_l=0), control) as presolved:
            write_report(presolved, tmp_path / "a.html")
        page = Page(tmp_path / "a.html")
        assert said in page.text
        assert f"galahad-presolve {gp.__version__}" in page.text
    assert ["A", "5.0e-01 to 3.0e+02", "5.0e-01 to 3.0e+02"] in page.rows
    assert ["Row bounds", "4.0e+00 to 9.0e+03"] in [row[:2] for row in page.rows]
    assert ["Bounds on x", "none"] in [row[:2] for row in page.rows]


def test_each_entry_has_the_colour_of_its_fate():
    png = draw_pattern(sp.csr_array(np.ones((2, 2))), (2, 2), Kept(np.array([1]), np.array([0])))
    picture = matplotlib.image.imread(io.BytesIO(png))
    height, width, _ = picture.shape
    seen = [to_hex(picture[height * i // 3, width * j // 3]) for i in (1, 2) for j in (1, 2)]
    fates = "row removed", "both removed", "kept", "column removed"
    assert seen == [COLOURS[fate] for fate in fates]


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
    assert "pip install matplotlib" in finished.stderr
