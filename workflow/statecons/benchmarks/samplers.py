"""Monte Carlo error over seeds, and effective draws a second beside other samplers."""

import time
from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from statecons.benchmarks.likelihoods import our_seconds, problem_from
from statecons.benchmarks.rival_samplers import Sampler, blackjax_sampler, whole_vector_sampler
from statecons.estimate.posterior import Posterior
from statecons.estimate.sampling import run_smc, run_tables
from statecons.smc.sampler import Tuning

_SEEDS = range(1, 6)


def seeds(
    model: Mapping[str, Any],
    tuning: Mapping[str, Any],
    later_noise: float,
    threads: int,
    **tables: pd.DataFrame,
) -> dict[str, pd.DataFrame]:
    problem, growth, evidence = problem_from(tables, "headline", model), [], []
    for seed in _SEEDS:
        progress = run_smc(problem, Tuning(**tuning), 100 * seed, threads)
        posterior = Posterior(
            problem, run_tables(problem, progress)["particles"], later_noise, 20, seed, threads
        )
        growth.append(np.diff(posterior.mean.level, axis=0))
        evidence.append(progress.cloud.log_evidence)
    gaps = [100 * np.sqrt(np.mean((a - b) ** 2)) for a, b in combinations(growth, 2)]
    return {
        "table": pd.DataFrame(
            [
                {
                    "largest_rms_growth_gap_points": max(gaps),
                    "log_evidence_sd": np.std(evidence, ddof=1),
                }
            ]
        )
    }


def samplers(
    model: Mapping[str, Any], tuning: Mapping[str, Any], **tables: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """Effective draws are a parameter's posterior variance over the squared error of its mean.

    The error is against a run with eight times the particles, so that bias counts too.
    """
    problem = problem_from(tables, "states", model)

    def cloud(seed: int, particles: int) -> pd.DataFrame:
        progress = run_smc(problem, Tuning(**{**tuning, "particles": particles}), 100 * seed)
        return run_tables(problem, progress)["particles"][list(problem.spec.sampled)]

    reference = cloud(0, 8 * tuning["particles"])

    def measure(name: str, sampler: Sampler, parameters: int) -> dict[str, Any]:
        sampler(99)  # to compile
        started = time.perf_counter()
        means = np.array([sampler(seed) for seed in _SEEDS])
        seconds = (time.perf_counter() - started) / len(_SEEDS)
        draws = (
            reference.var() / ((means - reference.mean().to_numpy()) ** 2).mean(axis=0)
        ).median()
        return {
            "sampler": name,
            "parameters": parameters,
            "seconds": seconds,
            "effective_draws": draws,
            "per_second": draws / seconds,
        }

    rows = [
        measure(
            "ours",
            lambda seed: cloud(seed, tuning["particles"]).mean().to_numpy(),
            reference.shape[1],
        )
    ]
    rows.append(measure("BlackJAX", blackjax_sampler(problem), reference.shape[1]))
    # Its filter has no constants to carry, so about two of its likelihoods fit in one of ours.
    evaluations = int(2 * 960 * rows[0]["seconds"] / our_seconds(problem))
    rows.append(measure("the paper's", *whole_vector_sampler(problem, evaluations)))
    return {"table": pd.DataFrame(rows)}
