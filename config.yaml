# Settings. Edit and rerun: only the rules that use a changed setting, and those after them, run.
# They are checked before anything is built, and a fault is reported with its key.

# The same seed gives the same results.
seed: 1

# pinned: the copies whose checksums raw_data/sources.tsv lists.
# latest: the publishers' current files, where that table has an address.
vintage: pinned

# A folder or URL that holds the source files under their listed names. STATECONS_MIRROR also works.
mirror: null

download:
  retries: 3
  timeout_seconds: 60

own_tables:
  # Tables in raw_data/own/, or series of your own, whose implausible figures are right after all.
  # They get a warning in place of an error.
  accept: []

# The specification behind the target `consumption`.
headline: full

panel:
  # Where the simulated economy and api.estimate start. Panels end in the last year of state PCE.
  first_year: 1970
  # Where real data's panels start. With null, or with first_year given alone, they start there too.
  public_first_year: 1960
  # Real figures are in this year's dollars.
  price_year: 2012
  # bea, or census for the Census Bureau's estimates smoothed to its decennial counts.
  population: bea

sales_tax:
  # Growth is dropped from this many years before an undated change in the rate, or any change in
  # the base, to this many years after it.
  years_before: 1
  years_after: 1
  # Time revenue within the year by the Census Bureau's quarterly survey. It is noisy, so it is off.
  # Your own sales_tax_quarterly table is used either way.
  quarterly_survey: false

estimation:
  # Later observations inform the panel but not the parameters.
  last_year: 2019
  # After last_year, shocks and the noise of every indicator are this many times wider.
  later_noise: 10
  # The prior standard deviation of the trend in the model's first year.
  initial_sd: 0.25
  # Paths in `draws`, from which the bands come.
  draws: 1000

sampler:
  particles: 1000
  # A small cloud finds the posterior first, and the full one starts from a fit to it.
  # With 0 the full cloud starts from the prior, which takes several times as long.
  pilot_particles: 128
  # With ten or more parameters, climb to the posterior's mode in place of that small cloud, which
  # then runs only if two climbs disagree.
  from_mode: true
  # Independent runs, each its own job, pooled at the end. Two or more give between-run diagnostics.
  runs: 1
  # Start from the cloud of the previous build. Faster after a data edit, but not reproducible.
  warm_start: false
  # Each stage raises the temperature until the effective sample size falls to this share.
  ess_retention: 0.7
  # Resample when the effective sample size is below this share of the particles.
  resample_below: 0.6
  # Repeat Metropolis moves until this share of the particles has moved, or max_moves times.
  moved_share: 0.7
  max_moves: 10
  # The random walk's scale is steered to this acceptance rate.
  target_acceptance: 0.25
  # Move the parameters in this many random blocks.
  blocks: 1
  max_stages: 300

# A parameter is a number, which fixes it, or one of these priors:
#   {family: normal, mean, sd}              {family: beta, a, b}
#   {family: log_normal, median, log_sd}    {family: root_inverse_gamma, mean, sd}
#
# A series is observed as a log level or as a log change, with an offset for each area and noise.
# To add one, give it an entry here and a table of the same name in raw_data/own/.
# Optional keys: loading (default 1), offset_decay and noise_trend (default 0), and per_head: true
# if the table is already per head.
series:
  pce:
    kind: level
    noise: {family: root_inverse_gamma, mean: 0.01, sd: 0.1}
    offset_sd: 0.05
    specs: [paper, spending, full]
  sales_tax:
    kind: change
    noise: {family: root_inverse_gamma, mean: 0.02, sd: 0.25}
    offset_sd: 0.25
    specs: [paper, spending, full]
  mrts:
    kind: change
    noise: {family: root_inverse_gamma, mean: 0.01, sd: 0.01}
    offset_sd: 0.05
    specs: [paper, spending, full]
  census:
    kind: change
    noise: 0
    offset_sd: 0
    specs: [paper, spending, full]
  census_partial:
    kind: change
    noise: {family: root_inverse_gamma, mean: 0.02, sd: 0.25}
    offset_sd: 0.05
    specs: [paper, spending, full]
  wages:
    kind: change
    noise: {family: root_inverse_gamma, mean: 0.01, sd: 0.1}
    offset_sd: 0.05
    specs: [full]

# docs/model.md defines the parameters. sigma_<series> overrides a series' noise, and
# <key>_<series> its other keys. Add `enabled: false` to leave a specification out of the build.
specs:
  paper:
    national_path: false
    robust_series: []
    parameters:
      rho: {family: beta, a: 1.05, b: 1.05}
      lam: {family: beta, a: 1.05, b: 1.05}
      sigma: {family: root_inverse_gamma, mean: 0.085, sd: 0.15}
      drift_mean: 0.05
      drift_sd: 0.1
  spending:
    # States move around the nation's retail PCE.
    national_path: true
    # These series get noise that differs by state and is wider for outliers.
    robust_series: [sales_tax]
    # Shocks are larger in years when these series' growth differs more between states.
    spread_series: [wages]
    parameters: &around_the_nation
      rho: {family: beta, a: 1.05, b: 1.05}
      lam: {family: beta, a: 1.05, b: 1.05}
      sigma: {family: log_normal, median: 0.015, log_sd: 1}
      momentum: {family: beta, a: 2, b: 2}
      drift_mean: 0
      drift_sd: {family: log_normal, median: 0.005, log_sd: 1}
      offset_sd_pce: 0
      sigma_pce: {family: log_normal, median: 0.003, log_sd: 1}
      loading_sales_tax: {family: normal, mean: 1, sd: 0.3}
      offset_sd_sales_tax: {family: log_normal, median: 0.005, log_sd: 1}
      loading_wages: {family: normal, mean: 1, sd: 0.3}
      sigma_wages: {family: log_normal, median: 0.005, log_sd: 1}
      offset_sd_wages: {family: log_normal, median: 0.005, log_sd: 1}
      size_effect: {family: normal, mean: 0, sd: 0.2}
      spread_effect: {family: normal, mean: 0.5, sd: 0.5}
      correction_sd: {family: log_normal, median: 0.005, log_sd: 1}
      lag_sales_tax: {family: normal, mean: 0, sd: 0.3}
      echo_sales_tax: {family: beta, a: 1.05, b: 1.05}
      misses_correction_sales_tax: 1
      lag_wages: {family: normal, mean: 0, sd: 0.3}
      misses_correction_wages: 1
      follows_shocks_wages: 1
  full:
    national_path: true
    robust_series: [sales_tax]
    spread_series: [wages]
    parameters: *around_the_nation

# Parts of consumption with panels of their own. docs/baskets.md lists the lines and the indicators.
# To add one:  vehicles: {lines: [vehicles], indicators: [vehicles, wages]}
# Baskets that are `part_of` one panel are scaled to add up to it. A `sum_of` is not estimated anew.
# Optional keys: `enabled: false`, and `parameters`, which outrank basket_parameters.
baskets:
  durables:
    lines: [durables]
    indicators: [wages, vehicles, furniture]
    part_of: full
  nondurables:
    lines: [nondurables]
    indicators: [wages]
    part_of: full
  food_services:
    lines: [food_services]
    indicators: [restaurants, wages]
    part_of: full
  services:
    lines: [services]
    indicators: [health, recreation, personal, finance, wages]
  total:
    lines: [total]
    sum_of: [full, services]

# Every basket's priors. Its series are its own `pce`, and `wages`, the blend of its indicators.
basket_parameters:
  rho: {family: beta, a: 1.05, b: 1.05}
  lam: {family: beta, a: 1.05, b: 1.05}
  sigma: {family: log_normal, median: 0.015, log_sd: 1}
  momentum: {family: beta, a: 2, b: 2}
  drift_mean: 0
  drift_sd: {family: log_normal, median: 0.005, log_sd: 1}
  size_effect: {family: normal, mean: 0, sd: 0.2}
  spread_effect: {family: normal, mean: 0.5, sd: 0.5}
  correction_sd: {family: log_normal, median: 0.005, log_sd: 1}
  sigma_pce: {family: log_normal, median: 0.003, log_sd: 1}
  loading_wages: {family: normal, mean: 1, sd: 0.5}
  sigma_wages: {family: log_normal, median: 0.005, log_sd: 1}
  offset_sd_wages: {family: log_normal, median: 0.005, log_sd: 1}
  lag_wages: {family: normal, mean: 0, sd: 0.3}
  misses_correction_wages: 1
  follows_shocks_wages: 1

validation:
  # The backcast hides state PCE and census data before this year, and predicts the hidden growth.
  cutoff: 2007
  other_cutoffs: [2003, 2012]
  # Backcasts report means and bands only, for which a small cloud is enough.
  particles: 320
  # Simulated outcomes on which the target `inference` tries each confidence set.
  repetitions: 500

simulation:
  # paper: the paper's model. national: states move around a common path.
  scenario: paper
  # How many economies the targets `recovery` and `two_stage` draw.
  economies: 40
  # Planted for the studies to find. Those on consumption are small beside its shocks.
  effects:
    # Dollars for a dollar of military contracts.
    consumption_multiplier: 0.5
    output_multiplier: 1.5
    # The correlation of two states' shocks once both allow interstate banking.
    integration: 0.1
    # Elasticities of consumption to labour income and to house prices.
    propensity: 0.2
    house_price_elasticity: 0.05
    # How a Republican governor changes the elasticity of spending to a rise in aid.
    republican_aid: -0.2

benchmark:
  # A commit, branch or tag, in quotes, whose builds, likelihood and tests the target `benchmark` times beside today's.
  against: null

# docs/studies.md describes each study.
studies:
  # The consumption series that every study runs on: specifications, baskets, or `own` for your
  # own_consumption table.
  series: [paper, spending, full]
  # Of confidence sets.
  level: 0.9
  # Posterior draws on which each estimate is repeated.
  draws: 20
  # An estimate is not corrected for smoothing when less than this share of an effect comes through.
  min_pass_through: 0.25
  banking:
    first_year: 1976
    last_year: 1994
    left_out: [AK, DC, DE, HI, MT, NH, OR, SD]
    years_before: 5
    horizons: 5
    # In the variant with lagged outcomes.
    outcome_lags: 3
    # false weights cohorts by variance, as the paper does. true weights treated pairs equally.
    equal_weights: false
    # A horizon is withheld when its control pairs rest on fewer states than this.
    min_control_states: 4
  fiscal:
    first_year: 1970
    last_year: 2006
    left_out: [AK, DC, DE, MT, NH, OR]
    horizons: 5
    # Of the Driscoll-Kraay errors.
    lags: 2
  risk_sharing:
    # First and last year of levels.
    samples: {paper: [1969, 1995], pce: [1997, 2019]}
    left_out: [DC]
    # A result is withheld when less than this share of a planted signal comes through.
    min_pass_through: 0.5
    # Starting points of each factor model.
    starts: 4
    # Model 6's second measure, by its name in the comparison table.
    # null takes that table's first series, or retail wages if it is empty.
    second_series: null
  propensities:
    samples: {paper: [1969, 1998], pce: [1997, 2019]}
    left_out: [DC]
    min_pass_through: 0.5
    # Income processes are fitted on this many years of growth before a sample, and on the sample.
    earlier_income_years: 5
    bootstrap_draws: 2000
  partisan:
    # Fiscal years.
    first_year: 1983
    last_year: 2014
    left_out: [AK, DC, WY]
    # federal aid, or aid less welfare.
    aid: aid less welfare
    # Margins of victory up to this many points count as close.
    bandwidth: 10
    election_years: true
    party_changes_only: false
    # Of general revenue, five years earlier.
    max_severance_share: 1
    # Welfare aid that grows or shrinks by more than this factor in a year is a break in the accounts.
    max_welfare_jump: 4
    # Each variant changes any of the settings above, and adds a regression.
    variants:
      all aid: {aid: federal aid}
      no election years: {election_years: false}
      without New England: {left_out: [AK, DC, WY, CT, MA, ME, NH, RI, VT]}
      without smaller breaks in aid: {max_welfare_jump: 1.75}
  housing:
    first_year: 2005
    last_year: 2016
  # The target `two_region`. docs/two-region.md gives each parameter's meaning and source.
  two_region:
    # The appendix's own values, over a quarter's output.
    federal_purchases: 0.12
    state_purchases: 0.08
    aid: 0.05
    federal_debt: 2.8
    state_debt: 0.2
    federal_tax: 0.3
    state_tax: 0.05
    # All the rest are stand-ins. A pass-through is the dollars spent of a dollar of aid.
    republican_share: 0.5
    republican_pass_through: 0
    democratic_pass_through: 1.576
    shock_persistence: 0.933
    state_debt_financing: 0
    federal_debt_financing: 0
    public_capital_elasticity: 0.02
    trend_inflation: 1.005
    rate_smoothing: 0.75
    inflation_response: 1.5
    output_response: 0.5
    discount_factor: 0.99
    intertemporal_elasticity: 1
    frisch_elasticity: 1
    # With null, utility is separable in state services.
    services_elasticity: null
    unconstrained_share: 0.5
    constrained_profits: 0
    convenience_yield: 0
    bond_elasticity: 1
    debt_premium: 0.000742
    capital_share: 0.33
    depreciation: 0.025
    investment_cost: 5.74
    utilisation_cost: 1.173913
    price_stickiness: 0.75
    variety_elasticity: 7
    trade_elasticity: 2
    openness: 0.344444
