"""Every key of config.yaml, with its type, default and limits. That file says what each means."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from statecons.estimate.settings import Smoothing
from statecons.model.settings import ModelSettings
from statecons.prepare.settings import Indicators, OwnSeries, Selection, TaxWindow
from statecons.sections import Count, Few, Name, Names, Positive, Section, Year, distinct
from statecons.settings.baskets import (
    BASKET_SERIES,
    RETAIL,
    Basket,
    BasketParameters,
    default_basket_parameters,
    default_baskets,
)
from statecons.settings.specs import (
    BUILT_IN_KINDS,
    ROLES,
    Series,
    Spec,
    default_series,
    default_specs,
    role_of,
)
from statecons.settings.studies import Effects, Studies, default_effects
from statecons.smc.settings import Particles, SamplerSettings, TuningSettings


class Download(Section):
    """How patiently source files are fetched."""

    retries: Few = 3
    timeout_seconds: Positive = 60


class OwnTables(Section):
    """`accept` names tables, or own series, whose implausible figures get a warning and no error."""

    accept: Names = ()


class Panel(Section):
    """The published panel's first year, the year of its real dollars, and its population.

    `public_first_year` takes the place of `first_year` for real data, unless it is None.
    """

    first_year: Year = 1970
    public_first_year: Year | None = 1960
    price_year: Year = 2012
    population: Literal["bea", "census"] = "bea"

    def start(self, dataset: str | None) -> int:
        """The first year of a data set's panels."""
        return (dataset == "public" and self.public_first_year) or self.first_year


class SalesTax(Section):
    """Which years of sales tax growth are dropped, and how revenue is timed within a year."""

    years_before: int = Field(default=TaxWindow.model_fields["years_before"].default, ge=0, le=5)
    years_after: int = Field(default=TaxWindow.model_fields["years_after"].default, ge=0, le=5)
    quarterly_survey: bool = False


class Estimation(Section):
    """`last_year` ends the likelihood. Later years inform the panel only."""

    last_year: Year = 2019
    later_noise: float = Field(default=10, ge=1, le=1000)
    initial_sd: Positive = 0.25
    draws: int = Field(default=1000, ge=20, le=100_000)


class Validation(Section):
    """The backcasts. Each hides PCE and census data before its cutoff."""

    cutoff: Year = 2007
    other_cutoffs: Annotated[tuple[Year, ...], AfterValidator(distinct)] = (2003, 2012)
    particles: Particles = 320
    repetitions: int = Field(default=500, ge=20, le=100_000)


class Simulation(Section):
    """The simulated economy. Without `effects`, nothing is planted in it."""

    optional_keys = ("effects",)

    scenario: Literal["paper", "national"] = "paper"
    economies: Count = 40
    effects: Effects = Field(default_factory=Effects)


class Benchmarks(Section):
    """`against` is a commit, branch or tag whose builds, likelihood and tests are timed beside today's."""

    against: str | None = None


class Settings(Section):
    """All of config.yaml. `read_settings` gives one whose sections are checked against each other.

    A default stands in for a key only where no layer has that key. So a mapping whose entries the
    user names, such as `specs`, has just the entries of the files.

    Each method gives the slice that a rule takes, so that a change to other keys does not rerun it.
    """

    seed: int = Field(default=1, ge=0)
    vintage: Literal["pinned", "latest"] = "pinned"
    mirror: str | None = None
    download: Download = Field(default_factory=Download)
    own_tables: OwnTables = Field(default_factory=OwnTables)
    headline: Name = "full"
    panel: Panel = Field(default_factory=Panel)
    sales_tax: SalesTax = Field(default_factory=SalesTax)
    estimation: Estimation = Field(default_factory=Estimation)
    sampler: SamplerSettings = Field(default_factory=SamplerSettings)
    series: dict[Name, Series] = Field(default_factory=default_series)
    specs: dict[Name, Spec] = Field(default_factory=default_specs)
    baskets: dict[Name, Basket] = Field(default_factory=default_baskets)
    basket_parameters: BasketParameters = Field(default_factory=default_basket_parameters)
    validation: Validation = Field(default_factory=Validation)
    simulation: Simulation = Field(default_factory=lambda: Simulation(effects=default_effects()))
    benchmark: Benchmarks = Field(default_factory=Benchmarks)
    studies: Studies = Field(default_factory=Studies)

    @property
    def enabled_specs(self) -> list[str]:
        """The specifications to build, in the order of config.yaml."""
        return [name for name, spec in self.specs.items() if spec.enabled]

    @property
    def enabled_baskets(self) -> list[str]:
        """The baskets to build, in the order of config.yaml."""
        return [name for name in self.baskets if name not in self.specs and self._adds_up(name)]

    @property
    def enabled_panels(self) -> list[str]:
        """The specifications to build, and then the baskets."""
        return [*self.enabled_specs, *self.enabled_baskets]

    @property
    def splits(self) -> dict[str, list[str]]:
        """Each panel that its parts are scaled to. Unless all are built, each part stands alone."""
        parts: dict[str, list[str]] = {}
        for name, basket in self.baskets.items():
            if basket.part_of:
                parts.setdefault(basket.part_of, []).append(name)
        built = set(self.enabled_baskets)
        return {w: each for w, each in parts.items() if self._adds_up(w) and built >= set(each)}

    @property
    def sums(self) -> dict[str, list[str]]:
        """The parts of each basket that is built as a sum."""
        parts = {name: list(self.baskets[name].sum_of) for name in self.enabled_baskets}
        return {name: each for name, each in parts.items() if each}

    def _adds_up(self, panel: str) -> bool:
        """Whether it is built, around a national path. A sum is built only if its parts are."""
        if panel in self.specs:
            return self.specs[panel].enabled and self.specs[panel].national_path
        basket = self.baskets[panel]
        are_built = (
            self._adds_up(part) and (part in self.specs) != (part in self.baskets)
            for part in basket.sum_of
        )
        return basket.enabled and all(are_built)

    def lines_of(self, panel: str) -> tuple[str, ...]:
        """The lines of PCE that a specification or a basket holds."""
        return RETAIL if panel in self.specs else self.baskets[panel].lines

    def about_baskets(self) -> dict[str, str]:
        """What each enabled basket holds, in words."""
        return {name: self.baskets[name].about for name in self.enabled_baskets}

    @property
    def cutoffs(self) -> list[int]:
        """Every backcast's cutoff, earliest first."""
        return sorted({self.validation.cutoff, *self.validation.other_cutoffs})

    def recorded(self) -> dict[str, object]:
        """The plain form, less `mirror` and `download`, which change no result."""
        return self.model_dump(mode="json", exclude={"mirror", "download"})

    def tax_window(self) -> TaxWindow:
        """The years dropped around a change in a sales tax."""
        tax = self.sales_tax
        return TaxWindow(years_before=tax.years_before, years_after=tax.years_after)

    def indicators(self) -> Indicators:
        """The series that the user declared, with what turning their tables into logs needs."""
        return Indicators.of(
            {
                name: OwnSeries(kind=entry.kind, per_head=entry.per_head)
                for name, entry in self.series.items()
                if name not in BUILT_IN_KINDS
            }
        )

    def selection(self, spec: str, dataset: str | None = None) -> Selection:
        """What decides the observations of a specification or a basket, in a data set."""
        years = {
            "first_year": self.panel.start(dataset),
            "last_year": self.estimation.last_year,
            "later_noise": self.estimation.later_noise,
            "initial_sd": self.estimation.initial_sd,
        }
        if spec in self.specs:
            keys = {"national_path", "robust_series", "spread_series"}
            stated = {key: getattr(self.specs[spec], key) for key in keys}
            return Selection.of(years | stated | {"series": tuple(self._series_of(spec))})
        blend = self.baskets[spec].indicators
        series = BASKET_SERIES if blend else BASKET_SERIES[:1]
        stated = {"series": series, "spread_series": series[1:], "blend": blend}
        return Selection.of(years | stated | {"national_path": True, "robust_series": ()})

    def model(self, spec: str) -> ModelSettings:
        """A specification's or a basket's priors. Its own, such as sigma_pce, outrank a series'."""
        if spec in self.specs:
            own, series = self.specs[spec].parameters, self._series_of(spec)
        else:
            own = self.basket_parameters | self.baskets[spec].parameters
            plain = Series(kind="change", noise=0, offset_sd=0, specs=())
            series = dict.fromkeys(BASKET_SERIES, plain)
        return ModelSettings(
            parameters={name: setting for name, setting in own.items() if not role_of(name)},
            series={
                name: {role: own.get(f"{role}_{name}", entry.parameter(role)) for role in ROLES}
                for name, entry in series.items()
            },
        )

    def tuning(self) -> TuningSettings:
        """What one run of the sampler takes."""
        return TuningSettings.of(self.sampler.model_dump(exclude={"runs", "warm_start"}))

    def backcast_tuning(self) -> TuningSettings:
        """`tuning`, with the backcasts' own number of particles."""
        return self.tuning().model_copy(update={"particles": self.validation.particles})

    def smoothing(self, dataset: str | None = None) -> Smoothing:
        """What turns particles into a panel. Only the data set `public` has a first year of its own."""
        return Smoothing(
            later_noise=self.estimation.later_noise,
            draws=self.estimation.draws,
            first_year=self.panel.start(dataset),
            price_year=self.panel.price_year,
        )

    def _series_of(self, spec: str) -> dict[str, Series]:
        return {name: entry for name, entry in self.series.items() if spec in entry.specs}
