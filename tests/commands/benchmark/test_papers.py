import shutil
import subprocess

import pandas
import pytest

from trainctl.commands.benchmark import papers
from trainctl.commands.benchmark.report import _metrics
from trainctl.commands.compare.summary import NAME_WIDTH_PT
from trainctl.runs.glossary import AXIS_LABELS, HEADLINE
from trainctl.runs.latex import latex

FIGURES = "iqm_score iqm_low iqm_high success_pct median_gap_pct worst_gap_pct comfort_index max_jerk_mps3 cpu_s"


def summary(*algos):
    return pandas.DataFrame(
        [{"algo": algo, "guided": True, "runs": 780} | dict.fromkeys(FIGURES.split(), 100.0) for algo in algos]
    )


def test_entrants_whose_names_differ_in_a_sign_keep_their_own_metrics():
    table = summary("a-b", "a_b", "a.b").assign(iqm_score=[1.0, 2.0, 3.0])
    scores = {name: value for name, value in _metrics(table).items() if name.endswith("iqm_score")}
    assert scores == {"a_b_2/iqm_score": 1, "a_b/iqm_score": 2, "a_b_3/iqm_score": 3}


def test_the_latex_table_is_plain_ascii_whatever_the_names():
    text = latex(papers.cells(summary("Zürich")), ["Runs failed on 宋家庄 ≥ 5%."])
    assert text.isascii() and r"Z\"{u}rich" in text and r"$\geq$ 5\%" in text and "U+5B8B" in text


def benchmarks_table():
    table = papers.cells(summary("hold_and_coast_ahead", "ston_general (stored)", "新算法", "[a]&b"))
    return latex(table, ["With mpc, runs failed on 宋家庄, Łódź ≥ 5%, «Þ» (3 late)."])


def sweeps_table():
    intervals = {AXIS_LABELS.get(name, name): ["389.30 ± 161.78"] for name in HEADLINE["cruise"]}
    return latex({"group": ["reward.time_error=0.3"], "runs": ["3"], **intervals}, ["Means."], NAME_WIDTH_PT)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("text_of", [benchmarks_table, sweeps_table])
def test_it_compiles_and_fits_an_article(tmp_path, text_of):
    text = text_of()
    (tmp_path / "paper.tex").write_text(f"\\documentclass{{article}}\n\\begin{{document}}\n{text}\\end{{document}}\n")
    done = subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0
    assert "Overfull" not in done.stdout
