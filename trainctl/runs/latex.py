"""A table for a paper, in LaTeX. Users' names stay text."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

LATEX = str.maketrans(
    {mark: f"\\{mark}" for mark in "&%$#_{}"}
    | {mark: f"{{{mark}}}" for mark in "[]*"}  # which a row's \\ would take for its own
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
    | {
        "≥": r"$\geq$",
        "≤": r"$\leq$",
        "±": r"$\pm$",
        "×": r"$\times$",
        "→": r"$\to$",
        "−": "$-$",
        "–": "--",
        "—": "---",
    }
    | {"²": r"\textsuperscript{2}", "³": r"\textsuperscript{3}", "ß": r"\ss{}", "ø": r"\o{}", "ł": r"\l{}"}
)
ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030c\u0327", "`'^~=u.\"rvc", strict=True))


def _letter_as_latex(letter: str) -> str:
    """pdflatex stops at a character that its fonts lack, so such a one is given by its number in Unicode."""
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if letter.isascii() or ord(letter) in LATEX:
        return letter.translate(LATEX) if letter.isprintable() else ""
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in ACCENTS:
        return f"\\{ACCENTS[marks[0]]}{{{base}}}"
    return rf"\allowbreak{{[}}U+{ord(letter):04X}{{]}}"


def _as_latex(text: str) -> str:
    return "".join(map(_letter_as_latex, unicodedata.normalize("NFC", " ".join(text.split()))))


def _stacked(header: str) -> str:
    """On two lines, which keeps its column narrow."""
    lines = map(_as_latex, header.replace(", ", " ").split(maxsplit=1))
    return r"\shortstack[r]{" + r"\\".join(lines) + "}"


def _figure(text: str) -> str:
    """An interval's half-width goes under its mean, which keeps its column narrow."""
    mean, _, width = map(_as_latex, text.replace(" to ", "--").partition(" ± "))
    return rf"\begin{{tabular}}[t]{{@{{}}r@{{}}}}{mean}\\$\pm${width}\end{{tabular}}" if width else mean


def latex(table: Mapping[str, Sequence[str]], sentences: Sequence[str], name_width_pt: int = 56) -> str:
    """It needs no package, and fits the text of the class `article`. Long names are broken."""
    header, rows = " & ".join(map(_stacked, table)) + r" \\", []
    for name, *figures in zip(*table.values(), strict=True):
        breakable = _as_latex(name).replace(r"\_", r"\_\allowbreak{}")
        breakable = re.sub(r"[=/]|\.(?=[a-z])", r"\g<0>\\allowbreak{}", breakable)
        rows.append(" & ".join([rf"\raggedright {breakable}", *map(_figure, figures)]) + r" \\")
    lines = [
        r"\begin{table*}",
        r"\centering\scriptsize\setlength{\tabcolsep}{2pt}",
        rf"\caption{{{_as_latex(' '.join(sentences))}}}",
        rf"\begin{{tabular}}{{@{{}}p{{{name_width_pt}pt}}{'r' * (len(table) - 1)}@{{}}}}",
        r"\hline",
        header,
        r"\hline",
        *rows,
        r"\hline",
        r"\end{tabular}",
        r"\end{table*}",
    ]
    return "\n".join([*lines, ""])
