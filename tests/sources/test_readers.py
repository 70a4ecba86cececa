import zipfile

import numpy as np
import pandas as pd
import pytest

from statecons.errors import InputError
from statecons.sources.bea import read_bea
from statecons.sources.clean import clean
from statecons.sources.groups import RDA_COLUMNS, source_groups
from statecons.sources.national import annual_mean, read_fred
from statecons.sources.rda import convert
from statecons.sources.sales_tax import grocery_changes
from support.economies import SETTINGS

BEA = """GeoFIPS,GeoName,Region,TableName,LineCode,IndustryClassification,Description,Unit,2000,2001
 "00000","United States", ,T,2,"...","Caf\xe9s, bars ","Millions of current dollars",10.5,11.5
 "02000","Alaska *",8,T,2,"...","Caf\xe9s, bars ","Millions of current dollars",1.25,(D)
 "02000","Alaska *",8,T,3,"...","People","Number of persons",700,(NA)
 "98000","Far West",8,T,2,"...","Caf\xe9s, bars ","Millions of current dollars",5,6
"Note: See the included footnote file."
"""
EXPECTED = [10.5e6, 11.5e6, 1.25e6, np.nan, 700, np.nan]


def test_bea_units_codes_regions_and_footers(tmp_path):
    (tmp_path / "t.csv").write_bytes(BEA.encode("latin-1"))
    table = read_bea(tmp_path / "t.csv", "T", [2, 3])
    assert list(table["area"]) == ["US", "US", "AK", "AK", "AK", "AK"]
    np.testing.assert_array_equal(table["value"], EXPECTED)


def test_bea_saved_again_by_a_spreadsheet_or_in_a_newer_zip(tmp_path):
    (tmp_path / "t.csv").write_text(BEA)
    sheet = pd.read_csv(tmp_path / "t.csv", skipinitialspace=True, dtype=str).iloc[:-1]
    sheet["GeoFIPS"] = sheet["GeoFIPS"].astype(int)
    sheet.to_excel(tmp_path / "t.xlsx", index=False)
    sheet.replace(r"(\d)\.(\d)", r"\1,\2", regex=True).to_csv(
        tmp_path / "european.csv", sep=";", index=False, encoding="utf-16"
    )
    with zipfile.ZipFile(tmp_path / "t.zip", "w") as archive:
        archive.writestr("SAGDP2__ALL_AREAS_1997_2030.csv", BEA)
        archive.writestr("SAGDP2S__ALL_AREAS_1963_1997.csv", "another table")
    for name in ("t.xlsx", "european.csv", "t.zip"):
        np.testing.assert_array_equal(
            read_bea(tmp_path / name, "SAGDP2N", [2, 3])["value"], EXPECTED
        )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (BEA.replace("1.25", "1.2x"), "row 3, column 2000: '1.2x' is not a number"),
        (BEA.replace(",1.25,(D)", ""), "row 3: it is cut short"),
        (BEA.replace("T,3,", "T,4,"), "no line 3"),
        (BEA.replace('"00000"', '"02000"'), "AK has line 2 twice"),
        ("<html>Not found</html>", "no header"),
    ],
)
def test_bea_faults_are_named(tmp_path, text, cause):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_bea(tmp_path / "t.csv", "T", [2, 3])


@pytest.mark.parametrize(
    ("name", "line", "last_year"),
    [("SAEXP1_resaved.csv", 1, 2019), ("SAGDP1__ALL_AREAS_1997_2024.csv", 3, 2024)],
)
def test_bea_on_other_vintages(references, name, line, last_year):
    table = read_bea(references / name, "", [line]).pivot(
        index="year", columns="area", values="value"
    )
    assert table.shape == (last_year - 1996, 52)
    assert (table.drop(columns="US").sum(axis=1) / table["US"]).between(0.985, 1.001).all()
    assert 5e12 < table.loc[1997, "US"] < 9e12


@pytest.mark.parametrize(("header", "gap"), [("DATE", "."), ("observation_date", "")])
def test_fred_means_take_whole_years_only(tmp_path, header, gap):
    months = pd.date_range("2000-01", "2002-06", freq="MS")
    lines = [f"{month:%Y-%m-%d},{gap if k == 15 else k}" for k, month in enumerate(months)]
    (tmp_path / "x.csv").write_text("\n".join([f"{header},X", *lines]))
    assert annual_mean(read_fred(tmp_path / "x.csv", "X")).to_dict() == {2000: 5.5, 2001: 17.5}


def test_a_grocery_change_between_editions_marks_each_year_it_could_be():
    status = pd.DataFrame(
        {"state": "NM", "year": [2003, 2004, 2006], "groceries": ["taxed", "taxed", "exempt"]}
    )
    assert set(grocery_changes(status)["year"]) == {2005, 2006}


def test_real_files_give_their_known_totals(mirror):
    def given(file):
        path = mirror / file
        return convert(path, RDA_COLUMNS[file])["table"] if file in RDA_COLUMNS else path

    tables = {}
    for name in ("accounts", "sales_tax", "retail_census"):
        group = source_groups(SETTINGS)[name]
        tables |= clean(group.tables, group.reader, **{k: given(f) for k, f in group.files.items()})
    pce = tables["pce"].set_index(["state", "year"])["dollars"]
    assert len(pce) == 51 * 25
    assert pce["CA", 2020] == pytest.approx((549_580.3 + 102_330.7) * 1e6)
    census = tables["retail_census"].query("industry == '44-45'").groupby("year")["dollars"]
    assert census.sum()[2017] == 4_949_601_481_000
    assert census.count().to_dict() == {2007: 51, 2012: 51, 2017: 51}
    ends = tables["sales_tax_revenue"].query("year == 2000 and end_month != 6")
    assert dict(zip(ends["state"], ends["end_month"], strict=True)) == {
        "AL": 9,
        "MI": 9,
        "NY": 3,
        "TX": 8,
    }
    rates = tables["sales_tax_rates"].pivot(
        index=["state", "year"], columns="source", values="rate"
    )
    gap = (rates["policy_center"] - rates["correlates"]).dropna().abs()
    assert (gap < 0.011).mean() > 0.9
    growth = np.log(tables["national_pce"]["dollars"]).diff().iloc[-50:]
    assert growth.between(-0.06, 0.2).all()
