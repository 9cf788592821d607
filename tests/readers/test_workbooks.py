import re
import zipfile

import pytest

from scripts.common import TTOBENCH, job
from tests.readers.helpers import in_kmh, read_line, read_section, workbook_of, write_tables
from tests.readers.writers import ABOVE, WRITERS, Shown
from trainctl.errors import InputError, InputWarning
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import minimum_time_s

pytestmark = pytest.mark.filterwarnings("error::trainctl.errors.InputWarning")
SHEETS = {
    "limits": [["start (km)", "end", "limit"], [1, 1.5, 60], [1.5, 2.25, 80]],
    "gradients": [["start", "end", "gradient (%)"], [1, 2, 1.4], [2, 2.25, 0]],
    "stations": [["station", "position"], ["A", 1], ["B", 2.25]],
}
LIMITS_XML = "xl/worksheets/sheet1.xml"


@pytest.fixture
def saved(tmp_path):
    def saved(change=lambda workbook: None, xml=lambda text: text, part=LIMITS_XML):
        workbook, path = workbook_of(SHEETS), tmp_path / "line.xlsx"
        change(workbook)
        workbook.save(path)
        with zipfile.ZipFile(path) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        members[part] = xml(members[part])
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        return path

    return saved


def assert_is_the_line(path):
    line = read_line(path)
    section = line.section(0, 1)
    assert (line.stations, section.length_m) == (("A", "B"), 1250)
    assert [(start, round(3.6 * limit)) for start, limit in section.speed_limits_mps] == [(0, 60), (500, 80)]
    assert section.gradients_permille == ((0, 14), (1000, 0))


def put(sheet, **cells):
    def change(workbook):
        for place, value in cells.items():
            workbook[sheet][place] = value

    return change


def titled(workbook):
    sheet = workbook["limits"]
    sheet.move_range("A1:C3", rows=3, cols=2)
    sheet["C1"] = "Speed limits, as of 2024"
    sheet.merge_cells("C1:E2")
    sheet["C8"] = "Source: the operator"
    workbook.create_sheet("Sheet3")


def two_header_rows(workbook):
    sheet = workbook["limits"]
    sheet.insert_rows(1)
    sheet["A1"], sheet["C1"] = "Chainage", "limit"
    sheet.merge_cells("A1:B1")
    sheet.merge_cells("C1:C2")


def as_percent(workbook):
    workbook["gradients"]["C2"] = 0.014
    workbook["gradients"]["C2"].number_format = "0.0%"


@pytest.mark.parametrize("change", [titled, two_header_rows, as_percent, put("limits", B2=" 1.5", C2="60")])
def test_a_workbook_reads_the_same_however_it_is_dressed(saved, change):
    assert_is_the_line(saved(change))


def test_rows_and_cells_need_not_give_their_places(saved):
    def in_mph(workbook):
        for cell, kmh in zip(workbook["limits"]["C"][1:], (60, 80), strict=True):
            cell.value, cell.number_format = kmh / 1.609344, '0.0" mph"'

    def unplaced(xml):
        return re.sub(rb' r="\w+"', b"", xml)

    assert_is_the_line(saved(in_mph, unplaced))
    assert_is_the_line(saved(as_percent, unplaced, "xl/worksheets/sheet2.xml"))
    with pytest.raises(InputError, match="row 3: limit holds a formula"):
        read_line(saved(put("limits", C3="=C2+20"), unplaced))


@pytest.mark.parametrize("suffix", WRITERS)
def test_number_formats_and_merged_cells_count_in_each_format(tmp_path, suffix):
    posts = [Shown(metres, '"K"0"+"000') for metres in (1000, 1500, 1900)]
    rows = [
        ["from", "to", "limit", "gradient"],
        [posts[0], posts[1], Shown("10", '0" m/s"'), Shown(0.014, "0.0%")],
        [posts[1], posts[2], Shown(20, '0" m/s"'), Shown(-250, '"1 in "0')],
        [Shown(2, '0.0" km"'), Shown(2.5, '0.0" km"'), ABOVE, Shown(3, '0"‰"')],
        [posts[2], Shown(2, '0.0" km"'), Shown(15, '"at most "0" m/s"'), "level"],
    ]
    section = read_section(write_tables(tmp_path / f"line{suffix}", {"a": rows}))
    assert in_kmh(section) == [(0, 36), (500, 72), (900, 54), (1000, 72)]
    assert section.gradients_permille == ((0, 14), (500, -4), (900, 0), (1000, 3))


def test_a_formula_gives_its_cached_value(saved):
    assert_is_the_line(
        saved(put("limits", C3="=C2+20"), lambda xml: re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>80</v>", xml))
    )


def test_a_hidden_sheet_is_named_and_not_read(saved):
    def hide(workbook):
        old = workbook.copy_worksheet(workbook["limits"])
        old["C2"], old.title, old.sheet_state = 20, "old", "hidden"

    with pytest.warns(InputWarning, match=r"sheet old \(hidden\)"):
        assert_is_the_line(saved(hide))


def test_a_million_formatted_but_empty_rows_change_nothing(saved):
    rows = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (row, row) for row in range(4, 2**20 + 1))
    assert_is_the_line(saved(xml=lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>")))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (put("limits", C3="=C2+20"), "sheet limits, row 3: limit holds a formula without a value"),
        (put("gradients", C3="#REF!"), "sheet gradients, row 3.*with an error"),
        (put("stations", A3="=A2"), "sheet stations, row 3.*formula"),
        (put("limits", XFD1048576=1), "800 MB of cells"),
    ],
)
def test_a_bad_cell_is_refused(saved, change, message):
    with pytest.raises(InputError, match=message):
        read_line(saved(change))


def test_a_damaged_or_inflated_workbook_is_refused(saved):
    path = saved()
    data = path.read_bytes()
    for damaged in (data[: len(data) // 2], data[:900] + bytes(50) + data[950:], b"\xd0\xcf\x11\xe0" + bytes(600)):
        path.write_bytes(damaged)
        with pytest.raises(InputError, match="is damaged"):
            read_line(path)
    path.write_bytes(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"))
    with pytest.raises(InputError, match="is encrypted"):
        read_line(path)
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(LIMITS_XML, "w") as file,
    ):
        for _ in range(257):
            file.write(bytes(2**20))
    with pytest.raises(InputError, match="more than 256 MB"):
        read_line(path)


def test_an_opendocument_workbook_reads_alike(tmp_path):
    def cell(value):
        kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
        return f'<table:table-cell office:value-type="{kind}"><text:p>{value}</text:p></table:table-cell>'

    empty = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + f"{empty}</table:table>"
        for name, rows in SHEETS.items()
    )
    with zipfile.ZipFile(tmp_path / "line.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{tables}</office:spreadsheet>")
    assert_is_the_line(tmp_path / "line.ods")


def test_the_high_speed_workbook_reads_unedited():
    path = TTOBENCH.parent / "hsr/line.xlsx"
    if not path.is_file():
        pytest.skip("the high-speed workbook is absent; put it in a folder hsr beside TTOBENCH")
    with pytest.raises(InputError, match=r"section\.position_unit"):
        read_line(path)
    line, train = (
        read_line(path, position_unit="km"),
        job("algo=constant", "train=crh380a", "section=yizhuang").problem.setup.train.train(),
    )
    assert (len(line.stations), len(line.track.neutral_sections_m)) == (11, 38)
    times_s = [minimum_time_s(Course(line.section(stop, stop + 1), train)) for stop in (0, 4)]
    assert times_s == pytest.approx([1785.0, 1076.1], rel=0.005)
