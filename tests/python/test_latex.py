"""LaTeX tables, and plots of a quantity against the spin."""

import re
import shutil
import subprocess
from decimal import Decimal

import pytest

import kerrball

SPECIAL_NAME = "[a]_b&c%d#e$f{g}~h^i\\input{x}--<j>|'`\".csv"


def read_table(path):
    rows = [line for line in path.read_text().splitlines() if line.endswith(" \\\\")]
    header, *cells = [row.removesuffix(" \\\\").split(" & ") for row in rows]
    return [dict(zip(header, row, strict=True)) for row in cells]


def write_check_table(directory):
    source = directory / SPECIAL_NAME
    source.write_text("l,m,n,a,re,im\n2,2,0,0.7,0.5326002436,-0.0807928732\n")
    kerrball.check(source, output=directory / "check.tex")
    return directory / "check.tex"


def test_table_has_correctly_rounded_digits(tmp_path):
    path = tmp_path / "modes.tex"
    for _ in range(2):
        kerrball.table(2, 2, 0, [0.7], digits=8, mixing=True, l_max=7, mass=62, output=path)
    (row,) = read_table(path)
    assert row["$M\\omega$"] == "$0.53260024 - 0.08079287i$" and row["$a$"] == "$0.7$"
    assert "cause" not in row and row["mixing\\_tail"].startswith("$")
    re_text, exponent = re.match(r"\$\((\S+) .*\^\{(-\d+)\}\$", row["mixing\\_5"]).groups()
    printed = Decimal(re_text).scaleb(int(exponent))
    assert printed == kerrball.mode(2, 2, 0, 0.7, mixing=True).mixing[5].re.quantize(printed)
    with pytest.raises(kerrball.BadInput, match="was not written with these parameters"):
        kerrball.table(2, 2, 0, [0.8], output=path)
    assert read_table(path) == [row]


def test_file_name_stays_text(tmp_path):
    (row,) = read_table(write_check_table(tmp_path))
    assert row["file"].endswith(
        r"{[}a]\_b\&c\%d\#e\$f\{g\}\textasciitilde{}h\textasciicircum{}i\textbackslash{}input\{x\}"
        r"-{-}\textless{}j\textgreater{}\textbar{}\textquotesingle{}\textasciigrave{}"
        r"\texttt{\char34}.csv"
    )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="requires pdflatex")
def test_tables_compile(tmp_path):
    write_check_table(tmp_path)
    kerrball.spectrum(2, 0.7, grid="8x3", digits=6, output=tmp_path / "spectrum.tex")
    kerrball.scatter(2, 2, 0.9, [0.5, 0.3 - 1j], digits=6, output=tmp_path / "scatter.tex")
    for name, to in [("empty", 0.1), ("wide", 0.6)]:
        measured = dict(frequency=200, damping_time=0.004, frequency_error=9)
        kerrball.remnant(2, 2, **measured, to=to, output=tmp_path / f"{name}.tex")
    body = "".join(f"\\input{{{path.name}}}\\par\n" for path in tmp_path.glob("*.tex"))
    (tmp_path / "main.tex").write_text(
        f"\\documentclass{{article}}\\usepackage{{booktabs}}\\begin{{document}}\n{body}"
        "\\end{document}\n"
    )
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-draftmode", "main.tex"]
    run = subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True)
    assert run.returncode == 0, run.stdout.decode(errors="replace")


@pytest.mark.skipif(not shutil.which("gnuplot"), reason="requires gnuplot")
def test_plot_against_spin(tmp_path):
    plot = kerrball.Plot(tmp_path / "plot.svg", source=True, quantity=["omega", "abs_A"])
    kerrball.table(2, 2, "0:1", [-0.5, 0, 0.7], digits=8, plot=plot)
    script = (tmp_path / "plot.svg.gp").read_text()
    assert all(text in script for text in ("Re Mω", "Im Mω", "|A|", "n = 1", "branch = regular"))
    assert re.search(r"^0\.7\S* 0\.5326002", script, re.MULTILINE)
    with pytest.warns(kerrball.KerrballWarning, match="no quantity 'mass': expected one of A, "):
        kerrball.table(2, 2, 0, [0, 0.7], plot=kerrball.Plot(tmp_path / "x.svg", quantity="mass"))
