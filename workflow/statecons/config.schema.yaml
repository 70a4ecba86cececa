$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  positive: {type: number, exclusiveMinimum: 0}
  share: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
  count: {type: integer, minimum: 1}
  year: {type: integer, minimum: 1950, maximum: 2200}
  name: {type: string, pattern: "^[a-z][a-z0-9_]*$"}
  names: {type: array, items: {$ref: "#/$defs/name"}, uniqueItems: true}
  particles: {type: integer, minimum: 64, maximum: 1000000}
  few: {type: integer, minimum: 0, maximum: 20}
  states: {type: array, items: {type: string}, uniqueItems: true}
  sample:
    type: object
    properties:
      first_year: {$ref: "#/$defs/year"}
      last_year: {$ref: "#/$defs/year"}
      left_out: {$ref: "#/$defs/states"}
  two_samples:
    type: object
    required: [samples, left_out, min_pass_through]
    properties:
      samples:
        type: object
        minProperties: 1
        additionalProperties: {type: array, items: {$ref: "#/$defs/year"}, minItems: 2, maxItems: 2}
      left_out: {$ref: "#/$defs/states"}
      min_pass_through: {type: number, minimum: 0, maximum: 1}
  elections:
    $ref: "#/$defs/sample"
    properties:
      aid: {enum: [federal aid, aid less welfare]}
      bandwidth: {$ref: "#/$defs/positive"}
      election_years: {type: boolean}
      party_changes_only: {type: boolean}
      max_severance_share: {type: number, minimum: 0}
  prior:
    type: [number, object]
    required: [family]
    additionalProperties: false
    minProperties: 3
    maxProperties: 3
    properties:
      family: {enum: [normal, beta, log_normal, root_inverse_gamma]}
      mean: {type: number}
      sd: {$ref: "#/$defs/positive"}
      a: {$ref: "#/$defs/positive"}
      b: {$ref: "#/$defs/positive"}
      median: {$ref: "#/$defs/positive"}
      log_sd: {$ref: "#/$defs/positive"}
    allOf:
      - if: {properties: {family: {const: beta}}}
        then: {required: [a, b]}
      - if: {properties: {family: {const: log_normal}}}
        then: {required: [median, log_sd]}
      - if: {properties: {family: {const: normal}}}
        then: {required: [mean, sd]}
      - if: {properties: {family: {const: root_inverse_gamma}}}
        then: {required: [mean, sd], properties: {mean: {exclusiveMinimum: 0}}}
  spread:
    $ref: "#/$defs/prior"
    minimum: 0
    properties: {family: {enum: [beta, log_normal, root_inverse_gamma]}}
  fraction:
    $ref: "#/$defs/prior"
    minimum: 0
    maximum: 1
    properties: {family: {const: beta}}
  persistence: {$ref: "#/$defs/fraction", exclusiveMaximum: 1}

type: object
additionalProperties: false
required: [seed, vintage, mirror, download, headline, panel, sales_tax, estimation, sampler, series,
           specs, validation, simulation, studies]
properties:
  seed: {type: integer, minimum: 0}
  vintage: {enum: [pinned, latest]}
  mirror: {type: [string, "null"]}
  download:
    type: object
    additionalProperties: false
    required: [retries, timeout_seconds]
    properties:
      retries: {type: integer, minimum: 0, maximum: 20}
      timeout_seconds: {$ref: "#/$defs/positive"}
  headline: {$ref: "#/$defs/name"}
  panel:
    type: object
    additionalProperties: false
    required: [first_year, price_year, population]
    properties:
      first_year: {$ref: "#/$defs/year"}
      price_year: {$ref: "#/$defs/year"}
      population: {enum: [bea, census]}
  sales_tax:
    type: object
    additionalProperties: false
    required: [years_before, years_after, quarterly_survey]
    properties:
      years_before: {type: integer, minimum: 0, maximum: 5}
      years_after: {type: integer, minimum: 0, maximum: 5}
      quarterly_survey: {type: boolean}
  estimation:
    type: object
    additionalProperties: false
    required: [last_year, later_noise, initial_sd, draws]
    properties:
      last_year: {$ref: "#/$defs/year"}
      later_noise: {type: number, minimum: 1, maximum: 1000}
      initial_sd: {$ref: "#/$defs/positive"}
      draws: {type: integer, minimum: 20, maximum: 100000}
  sampler:
    type: object
    additionalProperties: false
    required: [particles, pilot_particles, runs, warm_start, ess_retention, resample_below, moved_share, max_moves,
               target_acceptance, blocks, max_stages]
    properties:
      particles: {$ref: "#/$defs/particles"}
      pilot_particles: {anyOf: [{const: 0}, {$ref: "#/$defs/particles"}]}
      runs: {type: integer, minimum: 1, maximum: 1000}
      warm_start: {type: boolean}
      ess_retention: {$ref: "#/$defs/share"}
      resample_below: {$ref: "#/$defs/share"}
      moved_share: {$ref: "#/$defs/share"}
      max_moves: {$ref: "#/$defs/count"}
      target_acceptance: {$ref: "#/$defs/share"}
      blocks: {$ref: "#/$defs/count"}
      max_stages: {$ref: "#/$defs/count"}
  series:
    type: object
    required: [pce, sales_tax, mrts, census, census_partial, wages]
    propertyNames: {$ref: "#/$defs/name"}
    patternProperties:
      "^pce$": {properties: {kind: {const: level}, per_head: {const: false}}}
      "^(sales_tax|mrts|census|census_partial|wages)$":
        properties: {kind: {const: change}, per_head: {const: false}}
      "":
        type: object
        additionalProperties: false
        required: [kind, noise, offset_sd, specs]
        properties:
          kind: {enum: [level, change]}
          noise: {$ref: "#/$defs/spread"}
          offset_sd: {$ref: "#/$defs/spread"}
          loading: {$ref: "#/$defs/prior"}
          offset_decay: {$ref: "#/$defs/fraction"}
          noise_trend: {$ref: "#/$defs/prior"}
          per_head: {type: boolean}
          specs: {$ref: "#/$defs/names"}
  specs:
    type: object
    propertyNames:
      $ref: "#/$defs/name"
      not: {enum: [clean, raw, prepared, logs, validation, exports, own, release]}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [national_path, robust_series, parameters]
      properties:
        enabled: {type: boolean}
        national_path: {type: boolean}
        robust_series: {$ref: "#/$defs/names"}
        parameters:
          type: object
          additionalProperties: false
          required: [rho, lam, sigma, drift_mean, drift_sd]
          properties:
            rho: {$ref: "#/$defs/persistence"}
            lam: {$ref: "#/$defs/fraction"}
            sigma: {$ref: "#/$defs/spread", exclusiveMinimum: 0}
            drift_mean: {$ref: "#/$defs/prior"}
            drift_sd: {$ref: "#/$defs/spread"}
            momentum: {$ref: "#/$defs/persistence"}
            size_effect: {$ref: "#/$defs/prior"}
            volatility_trend: {$ref: "#/$defs/prior"}
          patternProperties:
            "^(sigma|offset_sd)_": {$ref: "#/$defs/spread"}
            "^offset_decay_": {$ref: "#/$defs/fraction"}
            "^(loading|noise_trend)_": {$ref: "#/$defs/prior"}
  validation:
    type: object
    additionalProperties: false
    required: [cutoff, other_cutoffs, particles]
    properties:
      cutoff: {$ref: "#/$defs/year"}
      other_cutoffs: {type: array, items: {$ref: "#/$defs/year"}, uniqueItems: true}
      particles: {$ref: "#/$defs/particles"}
  simulation:
    type: object
    additionalProperties: false
    required: [scenario, economies]
    properties:
      scenario: {enum: [paper, national]}
      economies: {$ref: "#/$defs/count"}
      effects:
        type: object
        additionalProperties: false
        properties:
          consumption_multiplier: {type: number, minimum: 0, maximum: 10}
          output_multiplier: {type: number, minimum: 0, maximum: 10}
          integration: {type: number, minimum: 0, maximum: 1}
          propensity: {type: number, minimum: -2, maximum: 2}
          house_price_elasticity: {type: number, minimum: -2, maximum: 2}
          republican_aid: {type: number, minimum: -2, maximum: 2}
  studies:
    type: object
    additionalProperties: false
    required: [series, level, draws, min_pass_through, banking, fiscal, risk_sharing, propensities,
               partisan, housing]
    properties:
      series: {$ref: "#/$defs/names"}
      level: {$ref: "#/$defs/share"}
      draws: {type: integer, minimum: 2, maximum: 10000}
      min_pass_through: {$ref: "#/$defs/share"}
      banking:
        $ref: "#/$defs/sample"
        unevaluatedProperties: false
        required: [first_year, last_year, left_out, years_before, horizons, outcome_lags,
                   equal_weights, min_control_states]
        properties:
          years_before: {$ref: "#/$defs/few"}
          horizons: {$ref: "#/$defs/few"}
          outcome_lags: {$ref: "#/$defs/few", minimum: 1}
          equal_weights: {type: boolean}
          min_control_states: {type: number, minimum: 0}
      fiscal:
        $ref: "#/$defs/sample"
        unevaluatedProperties: false
        required: [first_year, last_year, left_out, horizons, lags]
        properties: {horizons: {$ref: "#/$defs/few"}, lags: {$ref: "#/$defs/few"}}
      risk_sharing:
        $ref: "#/$defs/two_samples"
        unevaluatedProperties: false
        required: [starts, second_series]
        properties: {starts: {$ref: "#/$defs/count"}, second_series: {type: [string, "null"]}}
      propensities:
        $ref: "#/$defs/two_samples"
        unevaluatedProperties: false
        required: [earlier_income_years, bootstrap_draws]
        properties:
          earlier_income_years: {$ref: "#/$defs/few"}
          bootstrap_draws: {type: integer, minimum: 100, maximum: 100000}
      partisan:
        $ref: "#/$defs/elections"
        unevaluatedProperties: false
        required: [first_year, last_year, left_out, aid, bandwidth, election_years,
                   party_changes_only, max_severance_share, variants]
        properties:
          variants:
            type: object
            additionalProperties: {$ref: "#/$defs/elections", unevaluatedProperties: false}
      housing:
        type: object
        additionalProperties: false
        required: [first_year, last_year]
        properties: {first_year: {$ref: "#/$defs/year"}, last_year: {$ref: "#/$defs/year"}}
