import logging
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from statecons.cli import main
from statecons.errors import InputError
from statecons.locations import PROJECT
from statecons.tables import grid
from statecons.tables.catalogue import TABLES
from statecons.tables.merge import with_own_rows
from statecons.tables.own_files import own_files
from statecons.tables.parquet import write_table
from statecons.tables.reader import read_own_table
from statecons.tables.templates import templates
from support.economies import economy

CLEAN = "state,year,dollars\nAL,1982,1234567.5\nAL,1983,\nDC,1982,2500\nNY,1982,3000000\n"
EXPECTED = pd.DataFrame(
    {
        "state": ["AL", "AL", "DC", "NY"],
        "year": [1982, 1983, 1982, 1982],
        "dollars": [1234567.5, np.nan, 2500, 3e6],
    }
)


@pytest.fixture
def read(tmp_path):
    def from_text(content, table="pce"):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_own_table(table, [path])

    return from_text


SAVED_FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without its mark": CLEAN.encode("utf-16-le"),
    "Windows-1252": CLEAN.replace("NY", "New\xa0York\u2020").encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "decimal commas": "state;year;dollars\nAL;1982;1.234.567,5\nAL;1983;\nDC;1982;2.500\nNY;1982;3000000",
    "separators": CLEAN.replace("1234567.5", '"$1,234,567.50"').replace("2500", '" $ 2,500 "'),
    "title and notes": f"Sales, by state\nTable 1\n\n{CLEAN}\nSource: Census, 1982, 12\n(D) Withheld.\n",
    "blank rows and columns": CLEAN.replace("\n", ",,\n\n,,,\n"),
    "headers": " Dollars ,YEAR,State \n1234567.5,1982,AL\n,1983,AL\n2500,1982,DC\n3E+06,1982,NY\n",
    "names": CLEAN.replace("AL", "alabama 1/").replace("DC", "D.C.*").replace("NY", "New York (2)"),
    "FIPS": CLEAN.replace("AL", "01").replace("DC", "11000").replace("NY", "36.0"),
    "years as floats": CLEAN.replace("1982", "1982.0"),
    "years across": "State,1982,1983\nAL,1234567.5,(NA)\nDC,2500,\nNY,3000000,\n",
    "years across, in thousands": "In thousands\nState,1982,1983\nAL,1234.5675,X\nDC,2.5,\nNY,3000,\n",
    "thousands": "state,year,Sales (thousands)\nAL,1982,1234.5675\nAL,1983,(D)\nDC,1982,2.5\nNY,1982,3000",
    "a repeated row and header": CLEAN + CLEAN,
    "row numbers and a comment": ",state,year,dollars,comment\n0,AL,1982,1234567.5,p. 3\n1,AL,1983,\n"
    "2,DC,1982,2500\n3,NY,1982,3000000\n",
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_saved_forms_give_the_clean_table(read, form):
    pd.testing.assert_frame_equal(read(SAVED_FORMS[form]), EXPECTED)


def test_binary_formats_give_the_clean_table_and_are_not_changed(tmp_path):
    with pd.ExcelWriter(tmp_path / "t.xlsx") as book:
        pd.DataFrame({"About": ["Typed from print"]}).to_excel(
            book, sheet_name="Notes", index=False
        )
        EXPECTED[:2].to_excel(book, sheet_name="South", startrow=3, startcol=1, index=False)
        EXPECTED[2:].to_excel(book, sheet_name="North", index=False)
    EXPECTED.set_index("state").to_parquet(tmp_path / "t.parquet")
    stata = EXPECTED.astype({"state": "category", "year": "float32"})
    stata.to_stata(tmp_path / "t.dta", write_index=False)
    for path in tmp_path.iterdir():
        before = path.read_bytes(), path.stat().st_mtime_ns
        pd.testing.assert_frame_equal(read_own_table("pce", [path]), EXPECTED)
        assert before == (path.read_bytes(), path.stat().st_mtime_ns)


@pytest.mark.parametrize("name", TABLES)
def test_every_table_survives_being_written_out_under_its_template(read, name):
    table = economy()[name].head(300)
    text = templates()[f"{name}.csv"] + table.to_csv(index=False, header=False)
    assert len(table)
    pd.testing.assert_frame_equal(read(text, name), table)


def test_the_shipped_templates_are_current():
    folder = PROJECT / "raw_data/templates"
    assert {path.name: path.read_text() for path in folder.iterdir()} == templates()


@pytest.mark.parametrize(
    "text",
    [
        "area,vintage,year,month,dollars\nMid-Atlantic,1,1982,Sept.,5\nMiddle Atlantic,1,1982,10.0,6",
        "division,vintage,year,Sep,October\nmiddle atlantic,1,1982,5,6",
        "area,vintage,date,sales\nMiddle Atlantic,1,Sep 1982,5\nMiddle Atlantic,1,1982-10,6",
    ],
)
def test_months(read, text):
    assert read(text, "mrts").to_numpy().tolist() == [
        ["Middle Atlantic", 1, 1982, 9, 5],
        ["Middle Atlantic", 1, 1982, 10, 6],
    ]


@pytest.mark.parametrize(
    "spelling",
    [
        *("1982-05-01", "1982/5/1", "19820501", "1982-05-01 00:00:00", "5/1/1982", "01/05/1982"),
        *("5/1/82", "1.5.1982", "May 1, 1982", "1st May 1982", "01-May-82", "01may1982", "30072"),
    ],
)
def test_dates(read, spelling):
    table = read(f'state,effective,rate\nWA,"{spelling}",5.4%', "sales_tax_rate_changes")
    assert table.to_numpy().tolist() == [["WA", pd.Timestamp("1982-05-01"), 5.4]]


FAULTS = [
    (
        "pce",
        "state;year;dollars\nAL;1982;1,234",
        "row 2, column dollars: '1,234' could be 1234 or 1.234",
    ),
    ("pce", "state;year;dollars\nAL;1982;1.234", "could be 1.234 or 1234"),
    ("pce", CLEAN + 'TX,1982,"12,5"', "row 6, column dollars: '12,5' does not fit"),
    ("pce", CLEAN + "TX,1982,1,234", "row 6, column 4: '234' is under no header"),
    ("pce", CLEAN + "Califrnia,1982,5", "row 6, column state: 'Califrnia' .* Is it California"),
    ("pce", CLEAN + "New Yrok,1982,", "row 6, column state: .* Is it New York"),
    ("pce", CLEAN + "United States,1982,5", "takes states only"),
    ("pce", CLEAN + "NY,1982,4", "row 6, column dollars: it conflicts with .*row 5"),
    ("pce", CLEAN + "TX,1982,(500)", "row 6, column dollars: '.500.' is negative"),
    ("pce", CLEAN + "NY,1983,3100", "row 6, column dollars: 3,100 is a thousandfold jump"),
    ("pce", CLEAN + "TX,82,5", "column year: '82' is not a four-digit year"),
    ("pce", "state,year\nAL,1982", "row 1: the header lacks dollars"),
    ("pce", "", "no header was found"),
    ("pce", "Thousands of dollars\n" + CLEAN, "Name the column 'thousands'"),
    ("pce", "state,1982,1983 (prelim)\nAL,1,2", "neither a plain year"),
    ("pce", b"\x00\x01\x02binary" * 50, "not a CSV"),
    ("pce", b"PK\x03\x04 cut off", "damaged or cut off"),
    ("mrts", "area,vintage,year,mnth,dollars\nAL,1,1982,1,5", "'mnth' is unknown. Is it month"),
    (
        "sales_tax_rates",
        "state,year,rate\nAL,1982,5\nAL,1983,0.05",
        "row 3, column rate: .* fraction",
    ),
    (
        "sales_tax_rate_changes",
        "state,date,rate\nWA,3/4/1982,5",
        "could be 1982-03-04 or 1982-04-03",
    ),
    ("census_1972_ratios", "industry,finance_percent,tax_percent\n53,0.022,3", "like fractions"),
]


@pytest.mark.parametrize(("table", "text", "message"), FAULTS)
def test_faults_name_the_file_the_place_and_the_cause(read, table, text, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        read(text, table)


def test_the_command_prints_the_table_or_every_fault_at_once(tmp_path, capsys):
    path = tmp_path / "pce.csv"
    path.write_text(SAVED_FORMS["headers"])
    assert main(["read", "pce", str(path)]) == 0
    assert capsys.readouterr().out == CLEAN
    path.write_text(CLEAN + "Ohoi,1982,-1\nNY,1982,7\nDC,1983,3\n")
    assert main(["read", "pce", str(path)]) == 1
    printed = capsys.readouterr()
    assert printed.out == ""
    for cause in ("Is it Ohio?", "is negative", "conflicts", "thousandfold"):
        assert cause in printed.err


def test_skipped_rows_and_columns_are_logged(read, caplog):
    with caplog.at_level(logging.INFO):
        read("Title\nstate,year,dollars,page\nAL,1982,5,3\nAL,1982,5,4\nTyped in from print\n")
    for notice in ("above the header", "'page' is not used", "row 5 is taken for a note", "repeat"):
        assert notice in caplog.text


def test_large_files_are_refused_unread(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(grid.MAX_FILE_BYTES + 1)
    with zipfile.ZipFile(
        tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(grid.MAX_UNPACKED_BYTES + 1))
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1000000"] = 1
    book.save(tmp_path / "sparse.xlsx")
    for path in tmp_path.iterdir():
        with pytest.raises(InputError, match=f"{path.name}: .* past the limit"):
            read_own_table("pce", [path])


def test_simulated_output_cannot_enter_as_an_own_table(tmp_path):
    write_table(EXPECTED, tmp_path / "pce.parquet", "simulated", {})
    with pytest.raises(InputError, match="simulated data"):
        read_own_table("pce", [tmp_path / "pce.parquet"])


def test_own_rows_add_and_replace_and_are_counted(tmp_path, caplog):
    path = tmp_path / "pce.csv"
    path.write_text("state,year,dollars\nDC,1982,2600\nDC,1983,2700\nTX,1982,9\n")
    merged = with_own_rows("pce", EXPECTED, [path]).set_index(["state", "year"])["dollars"]
    assert (len(merged), merged["DC", 1982], merged["NY", 1982]) == (6, 2600, 3e6)
    assert "2 own rows added, 1 replaced" in caplog.text
    for row in ("NY,1982,3000", "NY,1983,3000"):
        path.write_text(f"state,year,dollars\n{row}\n")
        with pytest.raises(
            InputError, match=r"row 2, column dollars: 3,000 is a thousandfold .*public"
        ):
            with_own_rows("pce", EXPECTED, [path])


def test_file_names_choose_the_table(tmp_path):
    for name in ("MRTS.xlsx", "mrts-1970s.csv", "~$MRTS.xlsx", ".DS_Store", "README.md"):
        (tmp_path / name).touch()
    assert [path.name for path in own_files(tmp_path, TABLES)["mrts"]] == [
        "MRTS.xlsx",
        "mrts-1970s.csv",
    ]
    (tmp_path / "population_estimate.csv").touch()
    with pytest.raises(InputError, match=r"matches no table\. Is it population_estimates"):
        own_files(tmp_path, TABLES)
