"""Results of other people's software. Each tolerance is half of the last digit given."""

import numpy as np
import pandas as pd
import pytest

from statecons.estimators.covariance import Clustered, DriscollKraay, Dyadic
from statecons.estimators.design import Model, build_design
from statecons.estimators.lpdid import EventStudy
from statecons.estimators.regression import estimates, regress
from statecons.estimators.shift_share import akm, rotemberg
from statecons.sources.rda import read_rda

TRAITS = ["t2", "l_shind_manuf_cbp", "l_sh_popedu_c", "l_sh_popfborn", "l_sh_empl_f"]
TRAITS += ["l_sh_routine33", "l_task_outsource"]


def frame(path):
    (table,) = read_rda(path).values()
    return table.rename(columns=str)


def test_2sls_with_two_way_effects(references):
    data = pd.read_stata(references / "nakamura_steinsson.dta")
    instruments = pd.get_dummies(data["state"]).mul(data["Drcapspend_nat"], axis=0)
    model = Model("Drcapout", ["Drcapspend"], list(instruments), absorb=["state", "year"])
    found = regress(data.join(instruments), model, Clustered("state", adjust=False)).iloc[0]
    assert found["estimate"] == pytest.approx(1.42636, abs=5e-6)
    assert (found["std_error"], found["n"]) == pytest.approx((0.356579, 1989), abs=5e-7)


def test_driscoll_kraay(references):
    model = Model("inv", ["capital"], absorb=["firm", "year"])
    found = regress(
        frame(references / "Grunfeld.rda"), model, DriscollKraay("year", 2, adjust=False)
    )
    assert found["std_error"][0] == pytest.approx(0.08359734, abs=5e-9)


@pytest.mark.parametrize(
    ("horizon", "value", "n"), [(-5, -0.042566, 40662), (10, 72.635834, 28709)]
)
def test_lp_did(references, horizon, value, n):
    data = pd.read_stata(references / "lpdidtestdata1.dta").astype({"time": int})
    units = data.groupby("unit")["event_date"].first().to_frame("start")
    (found,) = estimates(
        EventStudy(units).design(data.pivot(index="time", columns="unit", values="Y"), horizon),
        None,
    )
    # Stata held the long differences in single precision.
    assert (found.estimate, found.n) == pytest.approx((value, n), abs=1e-6)


def test_dyadic(references):
    model = Model("dy", ["dx1", "dx2"])
    found = regress(frame(references / "dyadic_toy.rda"), model, Dyadic("src", "dst", adjust=False))
    assert list(found["std_error"]) == pytest.approx([0.09215473, 0.07933073], abs=5e-9)


def test_the_dyadic_error_of_the_constant(references):
    data = frame(references / "dyadic_toy.rda")
    x = np.column_stack([np.ones(len(data)), data[["dx1", "dx2"]]])
    residual = data["dy"].to_numpy(float) - x @ np.linalg.lstsq(x, data["dy"], rcond=None)[0]
    covariance = Dyadic("src", "dst").middle(np.linalg.pinv(x).T * residual[:, None], data)
    assert np.sqrt(covariance[0, 0]) == pytest.approx(0.20751883, abs=5e-9)


def test_adao_kolesar_morales(references):
    (adh,) = read_rda(references / "ADH.rda").values()
    model = Model("d_sh_empl", ["shock"], ["IV"], TRAITS, ["division"], "weights")
    design = build_design(adh["reg"].rename(columns=str), model)
    plain, null_imposed = akm(design, adh["W"], adh["sic"] // 10, 0.95)
    assert plain.estimate == pytest.approx(-0.7742266588, abs=5e-11)
    assert plain.std_error == pytest.approx(0.2403730, abs=5e-8)
    assert (null_imposed.ci_low, null_imposed.ci_high) == pytest.approx(
        (-1.690324047, -0.389313219), abs=5e-9
    )


def test_rotemberg_weights(references):
    master, local, shifts = (
        frame(references / f"ADH_{n}.rda") for n in ("master", "local", "global")
    )
    shares = local.assign(period=local["year"]).pivot(
        index=["czone", "year"], columns=["period", "ind"], values="sh_ind_"
    )
    shares = (
        shares.reindex(pd.MultiIndex.from_frame(master[["czone", "year"]])).astype(float).fillna(0)
    )
    shifts = shifts.set_index(["year", "ind"])["trade_"].reindex(shares.columns).to_numpy(float)
    controls = TRAITS + [name for name in master if name.startswith("reg_")]
    model = Model("d_sh_empl_mfg", ["d_tradeusch_pw"], ["z"], controls, weight="timepwt48")
    design = build_design(master.assign(z=shares.to_numpy() @ shifts), model)
    found = rotemberg(design, shares.to_numpy(), shifts).set_index(shares.columns)
    top = found.nlargest(2, "weight")
    assert [(int(year), int(industry)) for year, industry in top.index] == [
        (2000, 3571),
        (2000, 3944),
    ]
    assert top.to_numpy().ravel() == pytest.approx([0.140, -0.620, 0.098, -0.179], abs=5e-4)
    assert found["weight"].clip(upper=0).sum() == pytest.approx(-0.116, abs=5e-4)
    assert (found["weight"] * found["estimate"]).sum() == pytest.approx(
        estimates(design, None)[0].estimate
    )
