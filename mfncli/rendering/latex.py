"""The LaTeX format: a fragment for \\input that needs no package."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from mfncli.rendering.report import Figure, Report
from mfncli.rendering.terminal import printable

_ESCAPES = str.maketrans(
    {
        **{char: "\\" + char for char in "#$%&_{}"},
        # After a row's \\ these would be read as its options.
        **{char: "{" + char + "}" for char in "[]*"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': r"\texttt{\char34}",
    }
)
_EXPONENT = re.compile(r"e\+?(-?)0*([0-9]+)")


def _escaped(text: str) -> str:
    if isinstance(text, Figure) and text not in ("-", "none"):
        math = _EXPONENT.sub(r" \\times 10^{\1\2}", text).replace("inf", r"\infty")
        return f"${math}$"
    return re.sub("-(?=-)", "-{}", printable(text).translate(_ESCAPES))


def _row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + " \\\\\n"


def write(report: Report) -> Iterator[str]:
    if report.title:
        yield f"\\noindent\\textbf{{{_escaped(report.title)}}}\n"
    if report.facts:
        yield "\n\\noindent\\begin{tabular}{lp{0.7\\linewidth}}\n\\hline\n"
        yield from (_row(map(_escaped, fact)) for fact in report.facts)
        yield "\\hline\n\\end{tabular}\n"
    if report.columns:
        alignment = "".join("r" if column.right else "l" for column in report.columns)
        yield f"\n\\noindent\\begin{{tabular}}{{{alignment}}}\n\\hline\n"
        yield _row(f"${c.math}$" if c.math else _escaped(c.header) for c in report.columns)
        yield "\\hline\n"
        yield from (_row(map(_escaped, row)) for row in report.rows)
        yield "\\hline\n\\end{tabular}\n"
    for note in report.notes:
        yield f"\n\\noindent {_escaped(note)}\n"
