"""Files as editors, word processors and spreadsheets leave them."""

import re
import warnings
from unicodedata import normalize

import pytest

import galahad_presolve as gp
from galahad_presolve._base import files
from galahad_presolve.formats import read_solution

from .samples import FAULTS, LP, MPS, TEXTS, WRITTEN, assert_same, edited, plan
from .test_solvers_files import FARM, OPTIMUM

pytestmark = pytest.mark.filterwarnings("error")


def renamed(text, names):
    return edited(text, "wheat", names[0], "café", names[1], "oats", names[2])


def test_a_dash_in_windows_1252_is_what_it_is_in_utf_8(read):
    saved = (FAULTS / "dash-1252.lp").read_bytes()
    for content in (saved, saved.decode("cp1252")):
        with pytest.raises(gp.InvalidProblem, match="line 6: 'x\u2013y' would be a new column"):
            read(content, "a.lp")
    text = edited(LP, "- oats", "\u2013\xa0oats", "2 café", "2\xd7café", "-inf", "\u2014inf")
    assert_same(read(text.encode("cp1252"), "a.lp"), plan())


@pytest.mark.parametrize("file", TEXTS)
@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["cœur", "€uro", "Größe"]),
        ("cp1252", ["évêque", "Öl", "ação"]),
        # Their second bytes are a backslash, a bracket or a no-break space, or the first is a dash.
        ("cp932", ["表", "能力", "ソース"]),
        ("cp932", ["x", "y", "表"]),
        ("cp932", ["木", "あ", "有"]),
        ("gbk", ["小麦", "咖啡", "最大"]),
        ("cp1251", ["Чай", "кофе", "овёс"]),
    ],
)
def test_names_in_older_encodings(read, file, encoding, names):
    found = read(renamed(TEXTS[file], names).encode(encoding), file)
    assert_same(found, plan(column_names=names))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("big5", ["功", "許可", "咖啡"]),
        ("euc-kr", ["밀", "커피", "귀리"]),
        ("cp1253", ["Χάρη", "σιτάρι", "ω"]),
    ],
)
def test_other_encodings_garble_only_the_names(read, encoding, names):
    found = read(renamed(LP, names).encode(encoding), "a.lp")
    assert_same(found, plan(column_names=None))


@pytest.mark.parametrize("comment", ["\u2014" * 20, "§§§§ …… «»", "þú, Süßöl, ½\xd7 €£"])
def test_a_western_comment_is_no_sign_of_another_encoding(read, comment):
    assert_same(read(f"\\ {comment}\n{LP}".encode("cp1252"), "a.lp"), plan())


@pytest.mark.parametrize(("encoding", "name"), [("big5", "z功"), ("big5", "暖"), ("cp932", "有")])
def test_a_character_that_may_be_a_comment_a_times_or_a_minus(read, encoding, name):
    with pytest.raises(gp.InvalidProblem, match=r"line 3 is not UTF-8.*Big5: save the file as"):
        read(renamed(LP, ["x", name, "z"]).encode(encoding), "a.lp")


def test_a_comment_right_after_an_accent(read):
    commented = edited(LP, "+ café >=", "+ café\\ a comment\n >=")
    assert_same(read(commented.encode("cp1252"), "a.lp"), plan())


def test_an_encoding_that_shows_only_after_the_first_block_is_not_misread(read, monkeypatch):
    monkeypatch.setattr(files, "_CHUNK_BYTES", 4)
    text = "\\ 有\n" + renamed(LP, ["x", "y", "表"])
    with pytest.raises(gp.InvalidProblem, match="line 4 is not UTF-8"):
        read(text.encode("cp932"), "a.lp")


@pytest.mark.parametrize("file", TEXTS)
@pytest.mark.parametrize("name", ["café", "커피"])
def test_a_name_in_two_unicode_spellings_is_one(read, file, name):
    text, other = TEXTS[file].replace("café", name), normalize("NFD", name)
    mixed = read(f"{text.replace(name, other, 1)}{'!' * ('qplib' in file)}", file)
    spelt = other if "qplib" in file else name  # which has the name just once
    assert_same(mixed, plan(column_names=["wheat", spelt, "oats"]))
    assert_same(read(normalize("NFD", text), file), plan(column_names=["wheat", other, "oats"]))


@pytest.mark.parametrize("file", ["a.mps", "a.lp"])
@pytest.mark.parametrize(
    "names",
    [["é", "e\u0301", "\u2126"], ["ab", "a\u200bb", "a\xa0b"], ["\u22121", "\u20131", "-1"]],
)
def test_names_that_look_alike_stay_apart_in_what_we_write(tmp_path, file, names):
    gp.write(problem := plan(column_names=names), tmp_path / file)
    assert_same(gp.read(tmp_path / file), problem)


@pytest.mark.parametrize(("ours", "theirs"), [("NFC", "NFD"), ("NFD", "NFC")])
def test_a_solution_in_the_other_spelling(tmp_path, ours, theirs):
    (tmp_path / "a.sol").write_text(normalize(theirs, "wheat 1\ncafé 3\noats 2\n"), "utf-8")
    problem = plan(column_names=["wheat", normalize(ours, "café"), "oats"])
    assert read_solution(problem, tmp_path / "a.sol").x.tolist() == [1, 3, 2]


PASTED = {
    "all blanks": lambda text: text.replace(" ", "\xa0"),
    "as in a web page": lambda text: text.replace("  ", "\xa0 "),
    "after one name": lambda text: text.replace("wheat ", "wheat\u202f", 1),
    "at the ends of lines": lambda text: text.replace("\n", "\xa0\n"),
    "invisible": lambda text: text.replace("oats", "oats\u200b", 1),
    "minus": lambda text: text.replace("-", "\u2212"),
}


@pytest.mark.parametrize("file", TEXTS)
@pytest.mark.parametrize("form", PASTED)
def test_pasted_characters(read, file, form):
    assert_same(read(PASTED[form](TEXTS[file]), file), plan())


def test_a_no_break_space_within_an_mps_name_stays(read):
    names = ["wheat", "café", "wild\xa0oats"]
    assert_same(read(renamed(MPS, names)), plan(column_names=names))


@pytest.mark.parametrize("file", TEXTS)
@pytest.mark.parametrize("name", ["{}.txt", "{}.TXT.gz", "plan.dat", "plan"])
def test_under_another_extension_the_content_tells(read, file, name):
    assert_same(read(TEXTS[file], name.format(file)), plan())


@pytest.mark.parametrize("name", ["glpk.txt", "glpk.sol", "cbc-all.sol", "xpress-all.slx"])
@pytest.mark.parametrize("blanks", ["  ", "\t"])
def test_trailing_blanks_in_solutions(tmp_path, name, blanks):
    (tmp_path / name).write_text((WRITTEN / name).read_text().replace("\n", blanks + "\n"))
    with warnings.catch_warnings(action="ignore"):  # that GLPK's report has few digits
        assert read_solution(FARM, tmp_path / name).objective == pytest.approx(OPTIMUM)


def test_a_solution_that_was_pasted(tmp_path):
    text = (WRITTEN / "cbc-all.sol").read_text().replace(" - ", " \u2013 ").replace(" ", "\xa0")
    (tmp_path / "a.sol").write_text(text, "utf-8")
    assert read_solution(FARM, tmp_path / "a.sol").objective == pytest.approx(OPTIMUM)


def test_json_with_all_its_numbers_as_text(tmp_path):
    (tmp_path / "a").write_text('{"version": "1", "x": {"C0": "1.5"}}')
    assert read_solution(gp.Problem([1]), tmp_path / "a").x.tolist() == [1.5]


def test_a_csv_without_names(tmp_path):
    (tmp_path / "a.csv").write_text("kind,value,dual\ncolumn,1,0\n")
    with pytest.raises(gp.InvalidProblem, match="line 1: the header must be kind,name,value"):
        read_solution(plan(), tmp_path / "a.csv")


@pytest.fixture
def read_cells(tmp_path):
    def read_cells(delimiter, *cells):
        rows = [("kind", "name", "value")]
        rows += [("column", *pair) for pair in zip(plan().column_names, cells, strict=True)]
        (tmp_path / "a.csv").write_text("\n".join(map(delimiter.join, rows)), "utf-8")
        return read_solution(plan(), tmp_path / "a.csv").x.tolist()

    return read_cells


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,5", "-2,5E-03", "1,200"], [1.5, -0.0025, 1.2]),
        (["1,5", "1.200", "1.234.567,25"], [1.5, 1200, 1234567.25]),
        (["0.125", "1.200", "1,200"], [0.125, 1.2, 1200]),
        (["1 200,5", "\u22121\xa0200", "1'200"], [1200.5, -1200, 1200]),
        (["1.200.000", "1.200", "3"], [1200000, 1200, 3]),
        (["1,5", "2.5", "3"], [1.5, 2.5, 3]),
    ],
)
def test_a_csv_whose_numbers_show_their_decimal_mark(read_cells, delimiter, cells, values):
    assert read_cells(delimiter, *(f'"{cell}"' for cell in cells)) == values


@pytest.mark.parametrize(("delimiter", "cell"), [(",", "1.200"), (";", "1,200")])
def test_a_csv_whose_delimiter_shows_it(read_cells, delimiter, cell):
    assert read_cells(delimiter, "1", cell, "3") == [1, 1.2, 3]


@pytest.mark.parametrize(
    ("delimiter", "cells"),
    [(";", "1 1.200 3"), (",", '1 "1,200" 3'), ("\t", "1 1,200 3"), (";", "1,5 1,200 2.5")],
)
def test_a_csv_in_which_nothing_does(read_cells, delimiter, cells):
    with pytest.raises(gp.InvalidProblem, match=r"line 3: '1[.,]200' may be 1\.2 or 1200"):
        read_cells(delimiter, *cells.split())


def test_a_doubtful_point_among_tabs_is_a_decimal_one_with_a_warning(read_cells):
    with pytest.warns(UserWarning, match=r"'1\.125' may be 1\.125 or 1125"):
        assert read_cells("\t", "1", "1.125", "3") == [1, 1.125, 3]


@pytest.mark.parametrize("cell", ["1,2,3", "1.20,5", "12 34"])
def test_marks_in_the_wrong_places(read_cells, cell):
    with pytest.raises(gp.InvalidProblem, match=re.escape(f"'{cell}' is not a finite number")):
        read_cells(";", "1", cell, "3")
