"""What systems, certificates and results say in text, LaTeX and Markdown."""

import random
import re
from dataclasses import fields, replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from sage_tdi import TDISystem, catalog, display, read_certificate
from sage_tdi.certificates import DicutCertificate, UnimodularityCertificate, encoding
from sage_tdi.decide import chooser
from sage_tdi.display import registry

HOSTILE = [
    r"\input{/etc/hostname}",
    "$x$",
    "50%",
    "<script>alert(1)</script>",
    "*a* `b` [c](d)",
    "a|b",
    "two\nlines\x1b[31m\u202e",
    "}#&^^M~{",
    "größe中",
    "{}",
]
COMMANDS = """acute allowbreak allowdisplaybreaks alpha ast backslash begin begingroup cdot cdots
ddot end endgroup ge grave H hat le mathit mathtt min quad rlap sim sqrt text textbf tfrac times
underline vert
else fi hfill ifdefined item itemindent itemsep leftmargin medskip newenvironment newtheorem
noindent par proof proposition qquad raggedright rule sloppy textit"""


def system(text):
    return TDISystem.from_string(text)


def proof(S, algorithm=None):
    return S.is_tdi(algorithm, certificate=True)[1]


def flat(item):
    return " ".join(str(item).split())


def cycle(size):
    return TDISystem.set_packing([[i, (i + 1) % size] for i in range(size)])


@cache
def one_of_each_kind():
    wedge, tdi = catalog.wedge(), catalog.dependent_nonface_that_is_no_wheel()
    square = system("u, v >= 0; u <= 1; v <= 1")
    sheared = system("u + v >= 1; v >= 0; u + 2v <= 3")
    found = [
        proof(wedge),
        proof(cycle(5)),
        proof(cycle(6)),
        proof(catalog.empty()),
        proof(system("u + v <= sqrt(2); u, v >= 0")),
        proof(system("u + v <= sqrt(2); u - v <= 1")),
        read_certificate(Path(__file__).parents[1] / "data" / "version_1" / "integral.json"),
        *(proof(tdi, name) for name in ("hilbert_basis", "test_set", "pulling")),
        *(proof(cycle(4), name) for name in ("triangulation", "groebner", "berge")),
        *(chooser.follow(name, square._data) for name in ("blocks", "uncrossing")),
        chooser.follow("submodular_flow", system("u - v <= 1; u, v >= 0")._data),
        UnimodularityCertificate(square._data),
        DicutCertificate(TDISystem.set_covering(["ac", "bc"])._data, ((0, 1), (1, 2), (0, 2))),
        chooser.follow("coordinates", sheared._data),
        chooser.follow("dropped_rows", system("u <= 1; v <= 1; u + v <= 3")._data),
        tdi.has_squarefree_test_set(certificate=True)[1],
        catalog.coins().integer_programming_gap(certificate=True)[1],
        *(S.is_box_tdi(certificate=True)[1] for S in (square, catalog.half_plane())),
        *(S.is_integral(certificate=True)[1] for S in (square, cycle(5))),
        *(S.has_integer_rounding(certificate=True)[1] for S in (square, wedge)),
    ]
    return {certificate.kind: certificate for certificate in found}


def assert_sound_latex(source):
    """Only known commands occur, no comment or parameter, and groups and environments close."""
    assert set(re.findall(r"\\([A-Za-z]+)", re.sub(r"\\[^A-Za-z]", " ", source))) <= set(
        COMMANDS.split()
    )
    bare = re.sub(r"\\[^A-Za-z]", "", source)
    assert not re.search(r"[%#^~]|<[A-Za-z/]", bare)
    depth = 0
    for ch in bare:
        depth += (ch == "{") - (ch == "}")
        assert depth >= 0
    assert depth == 0 == bare.count("$") % 2
    assert sorted(re.findall(r"\\begin\{(.*?)\}", bare)) == sorted(
        re.findall(r"\\end\{(.*?)\}", bare)
    )


def test_a_system_is_aligned_in_its_own_names():
    S = TDISystem.from_inequalities(
        [[1, 2], [Fraction(-1, 2), 0], [0, 0], [0, -1]],
        [6, 0, Fraction(3, 2), -10],
        names=["u", "v"],
        labels=["wood", "a", "idle", "b"],
    )
    assert repr(S).splitlines() == [
        "System of 4 inequalities in 2 variables (u, v):",
        "  (wood)       u + 2v <=   6",
        "  (a)     -1/2 u      <=   0",
        "  (idle)            0 <= 3/2",
        "  (b)              -v <= -10",
    ]
    assert not [key for key in S._data.memo if key[0] in ("answer", "result")]


@pytest.mark.parametrize("seed", range(30))
def test_the_printed_inequalities_read_back(seed):
    rng = random.Random(seed)
    d = rng.randint(1, 12)
    rows = [[rng.choice([0, 0, 1, -1, 2, -17]) for _ in range(d)] for _ in range(5)]
    rows.insert(0, [1] * d)
    S = TDISystem.from_inequalities(rows, [Fraction(rng.randint(-9, 9), 2) for _ in rows])
    relations = re.split(r"\(\d+\)", flat(repr(S).partition("\n")[2]))[1:]
    assert system("\n".join(relations)) == S


def test_long_and_wide_systems_abbreviate_visibly():
    S = TDISystem.from_inequalities([[1] * 300] * 500, range(500))
    assert len(repr(S).splitlines()) < 80
    assert "288 more" in repr(S) and "476 more inequalities" in repr(S) and "(499)" in repr(S)
    narrow = TDISystem.from_inequalities([[1]] * 500, range(500))
    assert "350 more inequalities" in narrow._latex_()
    assert narrow.to_latex().count(r"\le") == 500


@pytest.mark.parametrize("size", [36, 37, 75, 200])
def test_latex_keeps_every_row_of_a_system_of_moderate_length(size):
    source = TDISystem.from_inequalities([[1]] * size, range(size))._latex_()
    assert sorted(map(int, re.findall(r"\((\d+)\)", source))) == list(range(size))
    assert source.count(r"\le") == size


def test_numbers_of_thousands_of_digits():
    S = TDISystem.from_inequalities([[10**6000 + 7]], [Fraction(1, 10**5000)])
    assert "1000000000...[5985 more]...000007y0" in repr(S)
    assert "0" * 5999 + "7" in S.to_latex().replace(r"\allowbreak ", "")
    assert "not TDI" in repr(proof(S)) and len(str(S.explain())) < 4000


def test_a_system_without_inequalities():
    S = TDISystem._of(catalog.wedge()._data.restricted([]))
    assert repr(S) == "System of 0 inequalities in 2 variables (y0, y1)"
    assert "0 inequalities" in S._latex_() and "is TDI" in str(S.explain())


@pytest.mark.parametrize(
    "name, source",
    [
        ("y0", "y_{0}"),
        ("x_12", "x_{12}"),
        ("y0_1", "y_{0,1}"),
        ("f[1,2]", "f_{1,2}"),
        ("flow", r"\mathit{flow}"),
        ("α1", r"{\alpha}_{1}"),
        ("é", r"\acute{e}"),
    ],
)
def test_subscripts(name, source):
    assert source in TDISystem([[1]], [0], names=[name], labels=["a"])._latex_()


def test_different_names_stay_different_in_latex():
    source = TDISystem([[1], [1]], [0], names=["u1", "u_1"])._latex_()
    assert r"\mathtt{u1}" in source and r"\mathtt{u\_1}" in source


def test_names_that_would_be_misread_are_set_apart():
    S = TDISystem([[2], [3], [1]], [0], names=["e1", "7", "a + b"])
    assert '2*e1 + 3*"7" + "a + b" <= 0' in repr(S)


def test_hostile_names_stay_text():
    size = len(HOSTILE)
    rows = [[2 * (i == j) - (i == j + 1) for i in range(size)] for j in range(size)]
    S = TDISystem.from_inequalities(rows, [1] * size, names=HOSTILE, labels=HOSTILE)
    why = replace(proof(S), route_name="".join(HOSTILE))
    assert r"two\nlines\x1b[31m\u202e" in repr(S) and "größe中" in repr(S)
    for item in S, why, why.explain(), S.solve_lp(rows[0]):
        assert repr(item).replace("\n", "").isprintable()
        for source in item._latex_(), item.to_latex(), item._repr_markdown_():
            assert_sound_latex(source)
        assert "中" not in item._latex_() + item.to_latex()
        prose = re.sub(r"\$\$.*?\$\$|\$(\\.|[^$])*\$", "", item._repr_markdown_(), flags=re.S)
        assert not re.search(r"script|input|[`|<\\]", prose)


def test_every_kind_of_certificate_has_its_wording():
    for cls in encoding.KINDS.values():
        assert any(issubclass(cls, worded) for worded in registry.WORDING), cls
        assert cls.claim in registry.CLAIMS or isinstance(cls.claim, property), cls


@pytest.mark.parametrize("fault", [TypeError, KeyError, ValueError])
def test_a_fault_of_the_wording_is_not_blamed_on_a_valid_certificate(fault, monkeypatch):
    def faulty(n, proof):
        raise fault("ours")

    why = proof(catalog.wedge())
    monkeypatch.setitem(registry.WORDING, type(why), faulty)
    for show in why.__repr__, why.to_latex, why.explain()._repr_markdown_:
        with pytest.raises(fault, match="ours"):
            show()


@pytest.mark.parametrize("kind", one_of_each_kind())
def test_a_certificate_starts_with_its_verdict_and_route(kind):
    why = one_of_each_kind()[kind]
    for item in why, why.explain():
        assert repr(item).isascii() and "damaged" not in repr(item)
        assert f"(Route: {why.route()}.)" in flat(item)
        if why.claim == "tdi":
            assert repr(item).startswith(f"The system is {'' if why.verdict() else 'not '}TDI.")
            assert ("not TDI" if why.verdict() else "is TDI") not in flat(item)
        else:
            assert "not TDI" not in flat(item)
        for source in item._latex_(), item.to_latex(), item._repr_markdown_():
            assert_sound_latex(source)
        assert "$" not in item._latex_() and item.to_latex().isascii()


@pytest.mark.parametrize("kind", one_of_each_kind())
def test_an_altered_certificate_still_prints(kind):
    why = one_of_each_kind()[kind]
    for field in fields(why):
        for value in (), (99,), ((99, 0),), None, "?", catalog.coins()._data:
            if field.name != "data" or value == catalog.coins()._data:
                item = replace(why, **{field.name: value})
                assert repr(item) and item.explain().to_latex() and item._repr_markdown_()


def test_data_that_do_not_fit_give_no_verdict():
    text = repr(replace(proof(catalog.wedge()), y=(0,)))
    assert "damaged" in text and "TDI" not in text


def test_the_explanation_of_a_refutation_has_every_part():
    S = TDISystem.from_inequalities(
        [[1, 1], [1, -1], [-1, 0]], [2, 0, 5], names=["u", "v"], labels=["p", "q", "far"]
    )
    why = replace(
        proof(S), b=(1, 0), y=(1, 1), x=(Fraction(1, 2),) * 2 + (0,), separators=((1, 1), (1, -1))
    )
    assert why.verify()
    text = flat(why.explain())
    for part in (
        "Maximise u.",
        "(u, v) = (1, 1) satisfies every inequality and gives the value 1.",
        "1/2 * (p) u + v <= 2 1/2 * (q) u - v <= 0 sum u <= 1",
        "That allows those above.",
        "(1, 1) 1 (p) 2 (1, -1) 1 (q) 2",
        "Add the inequality u <= 1.",
    ):
        assert part in text


def test_a_fractional_matrix_is_refuted_by_search():
    text = flat(proof(system("2/3 u <= 0; 3/4 u <= 0")))
    assert "this gives x0 <= 1, x1 <= 1." in text and "exact search" in text


@pytest.mark.parametrize(
    "S, words",
    [
        (catalog.triangle_edges, "a clique, yet no inequality"),
        (lambda: cycle(7), "an odd hole"),
        (catalog.seven_antihole, "an odd antihole"),
    ],
)
def test_a_packing_refutation_names_its_obstruction(S, words):
    why = proof(S())
    vertices = ", ".join(why.data.names[v] for v in why.vertices)
    assert f"{vertices} form {words}" in flat(why) and words in flat(why.explain())


def test_an_empty_polyhedron_shows_its_contradiction():
    text = flat(proof(system("u <= 0; u >= 1")))
    assert "empty" in text and "-1 * (0) u <= 0 1 * (1) u >= 1 sum 0 >= 1" in text


def test_a_reduction_is_followed_by_the_inner_proof():
    kinds = one_of_each_kind()
    text = flat(kinds["coordinates"].explain())
    # The three slacks add up to 2, so half of any two of them are packing coordinates.
    assert len(re.findall(r"2 z\d = (?:v |u \+ v - 1|-u - 2v \+ 3)", text)) == 2
    assert re.search(r"z0 \+ z1 <= 1 .*set packing", text)
    assert "Drop (2)" in flat(kinds["dropped_rows"])
    assert "Up to names, it is block 1 again" in flat(kinds["blocks"])


def test_solutions():
    S = catalog.wedge()
    assert "value 0, at (x0, x1) = (1/2, 1/2)" in flat(S.solve_lp([1, 0]))
    assert re.search("integer program .* is infeasible", flat(S.solve_ip([1, 0])))
    assert "is unbounded" in flat(catalog.empty().solve_lp([0]))
    S = catalog.dependent_nonface_that_is_no_wheel()
    assert "(1, 1, 1, -1) 1" in flat(S.solve_ip([2, 1], "test_set", start=[3, 3, 1, 0]))
    greedy = TDISystem.set_packing(["ab", "bc"], labels=["p", "q"]).greedy_solution([1, 3, 1])
    assert "is integer. It takes (p), (q)" in flat(greedy)


def test_a_test_set_and_the_equivalences():
    vectors = catalog.dependent_nonface_that_is_no_wheel().test_set()
    assert re.search(r"\(0\) \+ \(1\) \+ \(2\) \(3\) \d+ dependent", flat(vectors))
    assert re.search(r"\(1\) \+ \(3\) 0 \d+ wheel", flat(vectors))
    table = catalog.coins().equivalences()
    assert "(i) the system is TDI no" in flat(table)
    assert "(iii) a test set is square-free does not apply" in flat(table)
    assert "because A is not a Hilbert basis" in flat(table)
    assert "| (i) | the system is TDI | no |" in table._repr_markdown_()
    for item in vectors, table:
        assert_sound_latex(item._latex_())


def test_sage_and_jupyter_find_the_typeset_forms():
    from IPython.core.formatters import DisplayFormatter
    from sage.misc.latex import latex

    for item in catalog.wedge(), catalog.wedge().explain(), catalog.coins().test_set():
        assert str(latex(item)) == display.latex(item)
        shown = DisplayFormatter().format(item)[0]
        assert shown["text/plain"] == repr(item)
        assert shown["text/markdown"] == display.markdown(item)


def test_other_objects_are_refused():
    with pytest.raises(TypeError, match="not int"):
        display.text(3)
    with pytest.raises(TypeError, match="expected a certificate"):
        display.explanation(catalog.wedge())
