"""Every tidy input table: its columns and its key. Readers, templates and schemas follow it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Column:
    name: str
    kind: str  # how a cell is read: see `cells.parse_cell` and `MEASURES`
    about: str
    optional: bool = False
    default: str | None = None
    choices: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()


# Kinds that hold a measurement. Its cell may be missing even though its column may not.
MEASURES = ("amount", "rate", "percent", "number")


@dataclass(frozen=True)
class Table:
    about: str
    key: tuple[Column, ...]
    values: tuple[Column, ...] = ()

    @property
    def columns(self) -> tuple[Column, ...]:
        return self.key + self.values

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def key_names(self) -> list[str]:
        return [column.name for column in self.key]

    @property
    def measures(self) -> list[Column]:
        return [column for column in self.values if column.kind in MEASURES]


_PLACE_HEADERS = ("state", "area", "state name", "state code", "postal code", "fips", "state fips")
_STATE = Column("state", "state", "name, postal code or FIPS code", aliases=_PLACE_HEADERS)
_AREA = Column(
    "area", "area", "a state, a Census division or US", aliases=(*_PLACE_HEADERS, "division")
)
_YEAR = Column("year", "year", "calendar year")
_DOLLARS = Column("dollars", "amount", "current dollars", aliases=("sales", "revenue", "amount"))
_PEOPLE = Column("population", "amount", "residents")
_SYSTEM = Column("system", "choice", "SIC or NAICS", choices=("SIC", "NAICS"))
_INDUSTRY = Column("industry", "industry", "a code such as 54 or 44-45, or 55 ex 554")
_RATE = Column("rate", "rate", "the state's general rate, in percent")
_VALUE = Column("value", "amount", "a positive level in any unit")

INDICATOR = Table("A series that config.yaml declares.", (_AREA, _YEAR), (_VALUE,))

TABLES = {
    "population": Table("Population, smooth between censuses.", (_STATE, _YEAR), (_PEOPLE,)),
    "population_estimates": Table(
        "Yearly estimates, which may jump at a census.", (_STATE, _YEAR), (_PEOPLE,)
    ),
    "decennial_counts": Table("Census counts of population.", (_STATE, _YEAR), (_PEOPLE,)),
    "pce": Table("Retail PCE: goods plus food services.", (_STATE, _YEAR), (_DOLLARS,)),
    "national_pce": Table("The nation's retail PCE.", (_YEAR,), (_DOLLARS,)),
    "cpi": Table("The national CPI-U.", (_YEAR,), (Column("cpi", "amount", "the year's mean"),)),
    "wages": Table("Retail wages and salaries.", (_STATE, _YEAR, _SYSTEM, _INDUSTRY), (_DOLLARS,)),
    "spending_weights": Table(
        "The nation's spending at each kind of store in one year, to weight wages by.",
        (_SYSTEM, _INDUSTRY),
        (_DOLLARS,),
    ),
    "employment": Table(
        "Jobs by industry.",
        (_STATE, _YEAR, _SYSTEM, _INDUSTRY),
        (Column("jobs", "amount", "full-time and part-time jobs"),),
    ),
    "sales_tax_revenue": Table(
        "General sales tax revenue by fiscal year.",
        (_STATE, Column("year", "year", "the year in which the fiscal year ends")),
        (Column("end_month", "month", "the fiscal year's last month"), _DOLLARS),
    ),
    "sales_tax_quarterly": Table(
        "General sales tax revenue by calendar quarter.",
        (_STATE, _YEAR, Column("quarter", "quarter", "1 for January to March")),
        (_DOLLARS,),
    ),
    "sales_tax_rates": Table(
        "One sales tax rate a year, without its date.",
        (_STATE, _YEAR, Column("source", "text", "who reports the rate", True, "own")),
        (_RATE,),
    ),
    "sales_tax_rate_changes": Table(
        "Sales tax rates with the dates on which they took effect.",
        (_STATE, Column("effective", "date", "first day", aliases=("date", "effective date"))),
        (_RATE,),
    ),
    "tax_base_changes": Table(
        "Legal changes to what the sales tax covers.",
        (
            _STATE,
            Column("year", "year", "the year of the change"),
            Column("system", "choice", "SIC or NAICS", True, choices=_SYSTEM.choices),
            Column("industry", "industry", "the code affected; empty if unknown", True),
        ),
        (Column("note", "text", "what changed", True),),
    ),
    "sales_tax_industry": Table(
        "Sales tax records by industry.",
        (
            _STATE,
            _YEAR,
            Column(
                "measure",
                "choice",
                "gross sales, taxable sales or revenue",
                choices=("gross sales", "taxable sales", "revenue"),
            ),
            _SYSTEM,
            _INDUSTRY,
        ),
        (_DOLLARS,),
    ),
    "retail_census": Table(
        "Census sales. Enter a withheld cell as (D).",
        (
            _STATE,
            _YEAR,
            Column("vintage", "year", "the census whose definitions the figure follows"),
            _SYSTEM,
            _INDUSTRY,
            Column(
                "establishments", "choice", "payroll or all", True, "payroll", ("payroll", "all")
            ),
        ),
        (_DOLLARS,),
    ),
    "census_1972_ratios": Table(
        "National shares of finance charges and sales taxes in each SIC industry's sales.",
        (_INDUSTRY,),
        (
            Column("finance_percent", "percent", "finance charges, percent of sales"),
            Column("tax_percent", "percent", "sales taxes, percent of sales"),
        ),
    ),
    "census_1972_taxes": Table(
        "State sales tax rates in 1972.",
        (_STATE,),
        (_RATE, Column("grocery_rate", "rate", "the rate on groceries, 0 where they are exempt")),
    ),
    "sic_naics_bridge": Table(
        "National sales in 1997 by NAICS code, with the SIC code that each belongs to.",
        (
            Column("sic", "industry", "SIC code; empty for a NAICS code's own total", True),
            Column("naics", "industry", "NAICS code"),
        ),
        (_DOLLARS,),
    ),
    "mrts": Table(
        "Monthly Retail Trade Survey sales.",
        (
            _AREA,
            Column("vintage", "integer", "1 is the newest"),
            _YEAR,
            Column("month", "month", "number or name; empty for an annual figure", True),
        ),
        (_DOLLARS,),
    ),
    "comparison": Table(
        "Series to compare the estimates with. They do not enter the model.",
        (Column("series", "text", "your name for it", True, "own"), _STATE, _YEAR),
        (Column("value", "amount", "the state's total, not per head"),),
    ),
}


def table_named(name: str) -> Table:
    """Any name outside the catalogue is an indicator's."""
    return TABLES.get(name, INDICATOR)
