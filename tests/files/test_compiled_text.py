"""The compiled loops, against Python's own."""

import itertools
import os
import random
import shutil
import subprocess
import sys
from decimal import Context, Decimal

import numpy as np
import pytest

from galahad_presolve._native import text_library
from galahad_presolve._native.text import Names, Picked, Words, print_lines, split, texts_of
from galahad_presolve._native.text_lp import Kind

from .samples import ENVIRONMENT

pytestmark = pytest.mark.native_checks

SIZE = int(os.environ.get("NUMBER_ROUNDS", 20_000))


def doubles():
    rng = np.random.default_rng(0)
    powers = np.concatenate(
        (2.0 ** np.arange(-1074, 1024), [float(f"1e{k}") for k in range(-323, 309)])
    )
    values = np.concatenate(
        (
            rng.integers(0, 1 << 64, SIZE, np.uint64).view(float),
            rng.normal(size=SIZE) * 10.0 ** rng.integers(-6, 18, SIZE),
            rng.integers(-(10**6), 10**6, SIZE) / 10.0 ** rng.integers(0, 7, SIZE),
            np.arange(1000) * 5e-324,
            *(powers, np.nextafter(powers, 0), np.nextafter(powers, np.inf)),
            [-0.0, np.finfo(float).max, np.inf, -np.inf],
        )
    )
    return values[~np.isnan(values)]


def parsed(texts):
    return Words.of(*texts).numbers(np.arange(len(texts)))


def assert_same_bits(found, expected):
    np.testing.assert_array_equal(found.view(np.int64), np.array(expected).view(np.int64))


def test_numbers_are_printed_as_by_repr():
    values = doubles()
    texts = texts_of(bytes(print_lines(values.size, [values, "\n"])))
    assert texts == list(map(repr, values.tolist()))
    assert_same_bits(parsed(texts), values)


@pytest.mark.parametrize("digits", [0, 5, 14, 16, 18, 19, 30])
def test_numbers_are_parsed_as_by_float(digits):
    texts = [f"{value:.{digits}e}" for value in doubles().tolist()]
    assert_same_bits(parsed(texts), list(map(float, texts)))


def test_numbers_at_and_beside_halfway_between_doubles():
    exact = Context(prec=2000)
    texts = []
    for value in np.abs(doubles()[:: 10 + SIZE // 20_000]).tolist():
        if value < 1e308:
            middle = exact.divide(
                exact.add(Decimal(value), Decimal(np.nextafter(value, np.inf))), 2
            )
            texts += [f"{middle:f}", str(exact.next_plus(middle)), str(exact.next_minus(middle))]
            texts += [f"{middle:.17e}", f"{middle:.18e}"]
    assert_same_bits(parsed(texts), list(map(float, texts)))


def test_what_is_a_number():
    def expected(text):
        try:
            return float(text.replace("D", "e"))
        except ValueError:
            return np.nan

    texts = [
        "".join(word) for size in range(6) for word in itertools.product("01.+-eD", repeat=size)
    ]
    texts += ["inf", "-Infinity", "infinit", "nan", "0x10", "1,5", "1e99999999999999999999"]
    texts += [
        "0e99999999999",
        "1e-99999999999",
        "0." + "0" * 5000 + "1e5001",
        "12345678:",
        "1234567/8",
    ]
    np.testing.assert_array_equal(parsed(texts), list(map(expected, texts)))


def test_numbers_do_not_depend_on_the_locale(tmp_path):
    (tmp_path / "comma").write_text(
        'LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\ngrouping -1\nEND LC_NUMERIC\n'
    )
    (tmp_path / "ascii").write_text(
        "<code_set_name> ANSI_X3.4-1968\nCHARMAP\n"
        + "".join(f"<U{code:04X}> \\x{code:02x}\n" for code in range(128))
        + "END CHARMAP\n"
    )
    if shutil.which("localedef"):
        command = ["localedef", "-c", "-i", tmp_path / "comma", "-f", tmp_path / "ascii"]
        subprocess.run([*command, tmp_path / "xx"], capture_output=True)
    if not (tmp_path / "xx" / "LC_NUMERIC").exists():
        pytest.skip("no locale can be made here")
    script = """
import locale, numpy as np
from galahad_presolve._native.text import Words, print_lines
locale.setlocale(locale.LC_NUMERIC, "xx")
values = Words.of("1.5", "0.1000000000000000000000001", "4.9e-324").numbers(np.arange(3))
print(locale.localeconv()["decimal_point"], bytes(print_lines(3, [values, " "])).decode())
"""
    environment = ENVIRONMENT | {"LOCPATH": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert printed.split() == [",", "1.5", "0.1", "5e-324"]


def test_splitting():
    rng = random.Random(0)
    for size in [*range(200), 5000]:
        text = bytes(rng.choice(b" \t\n\v\f\rab\x08\x0e\x1f!\x89\xa0\xff") for _ in range(size))
        words, first, count, margins, lines = split(text)
        found = {
            line: [words[word] for word in range(start, start + length)]
            for line, start, length in zip(lines, first, count, strict=True)
        }
        every = text.split(b"\n")
        assert found == {k: line.split() for k, line in enumerate(every) if line.split()}
        assert margins.tolist() == [sum(len(line) + 1 for line in every[:k]) for k in lines]


def test_names_are_numbered_as_they_come():
    rng = random.Random(0)
    texts = ["".join(rng.choices("ab", k=rng.randrange(20))) for _ in range(20_000)]
    names, numbers = Names(), {}
    expected = [numbers.setdefault(text, len(numbers)) for text in texts]
    assert names.add(Words.of(*texts), np.arange(len(texts))).tolist() == expected
    assert names.texts() == list(numbers)
    assert (names.number(b"c"), names.number(texts[9].encode())) == (-1, expected[9])


def test_words_are_padded_by_characters():
    picked = Picked(Words.of("é", "abcde", "a"), np.array([0, 1, 2]), width=3)
    text = print_lines(3, [picked, "|", np.array([1, np.nan, 2.5]), "\n"], point=False)
    assert texts_of(bytes(text)) == ["é  |1", "abcde|", "a  |2.5"]


@pytest.mark.parametrize("at", [-1, 1])
def test_a_word_that_does_not_exist_is_an_error(at):
    words, at = Words.of("a"), np.array([at])
    with pytest.raises(IndexError):
        words.numbers(at)
    with pytest.raises(IndexError):
        Names().add(words, at)
    with pytest.raises(IndexError):
        print_lines(1, [Picked(words, at)])


def test_the_kinds_of_statement_are_the_headers():
    _, library = text_library.text_library()
    assert [getattr(library, f"LP_{kind.name}") for kind in Kind] == list(Kind)
