from trainctl.tasks.figures import figure, mark_stops


def test_chinese_names_get_their_own_glyphs_and_dollars_are_no_formula(tmp_path, caplog):
    """A missing glyph is drawn as one box for all Chinese characters, so the pictures would be equal."""
    pictures = set()
    for name in ("亦庄桥", "荣京东"):
        with figure(tmp_path / "plot.png", "$\\frac{$", (1,)) as panels:
            mark_stops(panels, [0, 1], [name, "_b"])
        pictures.add((tmp_path / "plot.png").read_bytes())
    assert len(pictures) == 2 and not caplog.records
