import numpy as np
import pytest
from scipy import integrate, stats

from engine.core.problems import InputError
from engine.life.known_shape import fit_known_shape, fit_shape_range
from engine.life.models import fit_model
from engine.life.sample import Sample
from tests.benchmarks import life_samples
from tests.life_truth import BALL_BEARINGS, KINDS, highest, line_loglik, records

DROP = stats.chi2.ppf(0.9, 1) / 2
UNFAILED = Sample(np.array([300.0, 500, 700, 900]), np.zeros(4, bool))


def chance_of_shorter_life(sample, age, share, prior):
    """P(B-life < age), by adaptive quadrature over the shape."""
    r, unit = sample.failures, sample.time.max()
    entry = 0 * sample.time if sample.entry is None else sample.entry

    def exposure(shape):
        return ((sample.time / unit) ** shape - (entry / unit) ** shape).sum()

    def density(shape):
        product = (sample.time[sample.failed] / unit).prod()
        return prior(shape) * shape ** (r - 1) * product**shape / exposure(shape) ** r

    def shorter(shape):
        hazard = -np.log1p(-share) * exposure(shape) / (age / unit) ** shape
        return density(shape) * stats.gamma.sf(hazard, r)

    area = (integrate.quad(f, 0, 40, epsabs=0, points=(0.1, 1, 3))[0] for f in (shorter, density))
    return np.divide(*area)


@pytest.mark.parametrize("model", ["weibull", "lognormal"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_profile_has_fallen_by_half_a_chi_square_at_each_bound(kind, model):
    sample = records(kind, items=12)
    fit = fit_model(sample, model, "likelihood")
    line, bounds = fit.line, fit.bounds

    def through(age, share):
        z = line.height_of(share)
        return highest(lambda b: line_loglik(sample, b, age * np.exp(-z / b), model), line.shape)

    heights = [
        *(
            highest(lambda e, b=b: line_loglik(sample, b, e, model), line.scale)
            for b in bounds.shape()
        ),
        *(through(age, 0.1) for age in bounds.life(0.1)),
        *(through(120, share) for share in bounds.unreliability(120)),
    ]
    assert heights == pytest.approx([fit.loglik - DROP] * 6, abs=1e-5)


def test_records_that_all_entered_late_may_leave_early_life_unbounded():
    time = np.array([110.0, 124, 131, 150, 160, 170])
    sample = Sample(time, np.array([1, 0, 1, 1, 0, 1], bool), entry=time - 25 - np.arange(6))
    bounds = fit_model(sample, wanted="likelihood").bounds
    assert bounds.shape()[0] == 0
    assert bounds.unreliability(50)[1] == pytest.approx(1)


@pytest.mark.parametrize("items", [2, 3, 9])
@pytest.mark.parametrize("share", [0.001, 0.1, 0.9])
def test_conditional_bounds_cut_off_equal_tails(items, share):
    sample = Sample.complete(np.array([50.0, 210, 120, 90, 300, 170, 260, 140, 190])[:items])
    ages = fit_model(sample).bounds.life(share)
    with np.errstate(all="ignore"):
        tails = [chance_of_shorter_life(sample, age, share, lambda b: 1 / b) for age in ages]
    assert tails == pytest.approx([0.05, 0.95], abs=2e-5)


def test_two_failures_have_closed_form_bounds_on_the_shape():
    # β ln(t₂/t₁) is the size of a logistic variable, whose distribution is tanh(x/2).
    bounds = fit_model(Sample.complete(np.array([100.0, 250.0]))).bounds
    assert bounds.shape() == pytest.approx(2 * np.arctanh([0.05, 0.95]) / np.log(2.5), rel=1e-5)


@pytest.mark.parametrize("items", [1500, 2500])
def test_conditional_and_likelihood_bounds_meet_in_large_samples(items):
    sample = Sample.complete(life_samples.lives(np.random.default_rng(0), items))
    exact, ratio = (fit_model(sample, wanted=way).bounds for way in ("auto", "likelihood"))
    assert exact.method == "conditional"
    assert np.ptp(exact.life(0.632)) == pytest.approx(np.ptp(ratio.life(0.632)), rel=2e-3)
    assert exact.shape() == pytest.approx(ratio.shape(), rel=1e-3)


@pytest.mark.parametrize("wanted", ["conditional", "likelihood"])
def test_the_band_is_the_same_read_across_or_upwards(wanted):
    bounds = fit_model(records("suspended", items=8), wanted=wanted).bounds
    shares = np.geomspace(1e-4, 0.99, 300)
    early, late = bounds.life(shares)
    assert bounds.unreliability(early)[1] == pytest.approx(shares, rel=1e-4)
    assert bounds.unreliability(late)[0] == pytest.approx(shares, rel=1e-4)
    assert np.array(bounds.reliability([0, np.inf])).tolist() == [[1, 0], [1, 0]]


def test_complete_lognormal_records_have_the_textbook_bounds():
    logs = np.log(BALL_BEARINGS.time[::4])
    n, deviation, tails = len(logs), logs.std(ddof=1), np.array([0.05, 0.95])
    bounds = fit_model(Sample.complete(np.exp(logs)), "lognormal").bounds
    assert bounds.shape() == pytest.approx(
        np.sqrt(stats.chi2.ppf(tails, n - 1) / (n - 1)) / deviation, 1e-5
    )
    factors = stats.nct.ppf(tails, n - 1, stats.norm.ppf(0.1) * n**0.5) / n**0.5
    assert np.log(bounds.life(0.1)) == pytest.approx(logs.mean() + factors * deviation)


def test_a_complete_exponential_sample_has_chi_square_bounds():
    bounds = fit_model(BALL_BEARINGS, "exponential").bounds
    expected = 2 * BALL_BEARINGS.time.sum() / stats.chi2.ppf([0.95, 0.05], 46)
    assert bounds.scale() == pytest.approx(expected)


@pytest.mark.parametrize("kind", life_samples.KINDS)
def test_the_default_bounds_hold_the_truth_nine_times_in_ten(kind):
    """A quick version of the coverage benchmark. ±4.5 points is three standard errors."""
    samples = life_samples.draw(kind, 400)
    held = life_samples.coverage([life_samples.our_bounds(sample) for sample in samples])
    assert held == pytest.approx([90, 90], abs=4.5)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("share", [0.01, 0.95])
def test_fisher_bounds_have_the_curvature_of_the_likelihood(kind, share):
    """With the B-life itself as a parameter, no covariance has to be carried over."""
    sample = records(kind, items=12)
    fit, height, step = fit_model(sample, wanted="fisher"), np.log(-np.log1p(-share)), 1e-3
    best = np.log([fit.line.life(share), fit.line.shape])

    def loglik(change):
        age, shape = np.exp(best + step * change)
        return line_loglik(sample, shape, age * np.exp(-height / shape))

    curvature = [
        [loglik(a - b) + loglik(b - a) - loglik(a + b) - loglik(-a - b) for a in np.eye(2)]
        for b in np.eye(2)
    ]
    margin = stats.norm.ppf(0.95) * 2 * step * np.linalg.inv(curvature)[0, 0] ** 0.5
    assert np.log(fit.bounds.b_life(share)) - best[0] == pytest.approx([-margin, margin], 1e-3)


@pytest.mark.parametrize("names", [("Weibull",), ("gamma",), ("weibull", "Fisher")])
def test_an_unknown_name_is_refused(names):
    with pytest.raises(InputError, match=f"“{names[-1]}” is not a known name"):
        fit_model(BALL_BEARINGS, *names)


def test_lists_and_flags_of_0_and_1_are_read_as_they_are_meant():
    sample = Sample([5, 9, 12, 20], [1, 0, 1, 0], count=[1, 2, 1, 3])
    assert (sample.failures, sample.suspensions) == (2, 5)
    arrays = Sample(np.array([5.0, 9, 12, 20]), np.arange(4) % 2 == 0, np.array([1.0, 2, 1, 3]))
    assert fit_model(sample).line == fit_model(arrays).line


@pytest.mark.parametrize(
    ("name", "values"),
    [
        *(("failed", flags) for flags in (["F", "S"], [1, 2], [1], [1, np.nan], None)),
        *(("time", ages) for ages in ([5, -1], [5, np.nan], [5, np.inf], ["a", "b"], [[5, 9]])),
        *(("end", ends) for ends in ([7, np.nan], [np.nan, 9])),
        ("count", [1, -1]),
        ("entry", [0, 10]),
    ],
)
def test_a_sample_that_could_be_misread_is_refused(name, values):
    with pytest.raises(InputError, match=f"“{name}”"):
        Sample(**{"time": [5, 9], "failed": [True, False], name: values})


def test_fisher_bounds_fall_well_short_with_three_failures():
    samples = life_samples.draw("3 complete", 400)
    assert max(life_samples.coverage([life_samples.our_bounds(s, "fisher") for s in samples])) < 76


def test_a_known_shape_with_late_entry():
    sample = records("late")
    exposure, r = (sample.time**3 - sample.entry**3).sum(), sample.failures
    fit = fit_known_shape(sample, 3, 0.9)
    assert fit.weibull.scale**3 == pytest.approx(exposure / r)
    assert fit.scale_lower**3 == pytest.approx(2 * exposure / stats.chi2.ppf(0.9, 2 * r + 2))
    ends = 2 * exposure / stats.chi2.ppf([0.95, 0.05], [2 * r + 2, 2 * r])
    assert np.power(fit.bounds.scale(), 3) == pytest.approx(ends)


def test_a_known_shape_with_intervals_uses_the_likelihood():
    sample = records("everything")
    fit = fit_known_shape(sample, 3, 0.9)
    top = highest(lambda scale: line_loglik(sample, 3, scale), 100)
    scales = fit.weibull.scale, *fit.bounds.scale(), fit.scale_lower
    falls = [top - line_loglik(sample, 3, scale) for scale in scales]
    assert falls == pytest.approx([0, DROP, DROP, stats.norm.ppf(0.9) ** 2 / 2], abs=1e-6)
    assert fit.scale_lower < fit.weibull.scale


def test_with_no_failure_the_bound_leaves_one_chance_in_ten_of_seeing_none():
    fit = fit_known_shape(UNFAILED, 2, 0.9)
    assert fit.weibull.reliability(UNFAILED.time).prod() == pytest.approx(0.1)
    assert fit.bounds.scale() == (fit.scale_lower, np.inf)
    narrow = fit_shape_range(UNFAILED, 1.999, 2.001, 0.9)
    assert narrow.scale_lower == pytest.approx(fit.scale_lower)
    assert narrow.bounds.shape() == pytest.approx((1.999, 2.001))


@pytest.mark.parametrize("kind", ["suspended", "late"])
def test_credible_bounds_cut_off_equal_tails(kind):
    sample = records(kind, items=5)
    prior = stats.lognorm(np.log(2) / stats.norm.ppf(0.95), scale=3).pdf
    ages = fit_shape_range(sample, 1.5, 6, 0.9).bounds.life(0.1)
    tails = [chance_of_shorter_life(sample, age, 0.1, prior) for age in ages]
    assert tails == pytest.approx([0.05, 0.95], abs=1e-5)


@pytest.mark.parametrize(("kind", "items"), [("intervals", 4), ("everything", 7)])
def test_credible_bounds_with_intervals_are_close_to_a_plain_grid(kind, items):
    sample = records(kind, items=items)
    assert sample.has_intervals
    shape = np.geomspace(0.5, 18, 150)[:, None, None]
    scale = np.geomspace(10, 1e4, 900)[:, None]
    start, end, entry = (
        (ages / scale) ** shape
        for ages in (sample.time, sample.failed_by, 0 if sample.entry is None else sample.entry)
    )
    rows = np.where(
        sample.failed, shape * start, np.where(sample.is_interval, -np.expm1(start - end), 1)
    )
    loglik = (np.log(rows) - start + entry) @ sample.weights
    prior = stats.norm.pdf(np.log(shape[..., 0]), np.log(3), np.log(2) / stats.norm.ppf(0.95))
    mass, b10 = np.exp(loglik) * prior, (scale * (-np.log(0.9)) ** (1 / shape))[..., 0]
    tails = [
        mass[b10 < age].sum() / mass.sum()
        for age in fit_shape_range(sample, 1.5, 6, 0.9).bounds.life(0.1)
    ]
    assert tails == pytest.approx([0.05, 0.95], abs=0.01)


@pytest.mark.parametrize("end", [60.0, 120.0])
def test_intervals_too_wide_for_credible_bounds_are_refused(end):
    wide = Sample(np.array([40.0, 30]), np.zeros(2, bool), end=np.full(2, end))
    with pytest.raises(InputError, match="too coarse"):
        fit_shape_range(wide, 1.5, 6, 0.9)


def test_many_failures_at_one_age_overwhelm_any_range():
    with pytest.raises(InputError, match="too coarse"):
        fit_shape_range(Sample.complete(np.full(1000, 5.0)), 1, 2, 0.9)


def test_a_known_shape_still_needs_running_time():
    with pytest.raises(InputError, match="seen working"):
        fit_known_shape(Sample(np.zeros(2), np.zeros(2, bool)), 2, 0.9)
