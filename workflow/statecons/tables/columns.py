"""What a tidy table is, and the columns that several share."""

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

    @property
    def is_scalable(self) -> bool:
        """Whether a header may say that it is in thousands or millions."""
        return self.kind == "amount" or self.name in ("dollars", "price", "value")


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
STATE = Column("state", "state", "name, postal code or FIPS code", aliases=_PLACE_HEADERS)
AREA = Column(
    "area", "area", "a state, a Census division or US", aliases=(*_PLACE_HEADERS, "division")
)
YEAR = Column("year", "year", "calendar year")
DOLLARS = Column("dollars", "amount", "current dollars", aliases=("sales", "revenue", "amount"))
PEOPLE = Column("population", "amount", "residents")
SYSTEM = Column("system", "choice", "SIC or NAICS", choices=("SIC", "NAICS"))
INDUSTRY = Column("industry", "industry", "a code such as 54 or 44-45, or 55 ex 554")
RATE = Column("rate", "rate", "the state's general rate, in percent")
VALUE = Column("value", "amount", "a positive level in any unit")
