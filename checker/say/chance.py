"""How far a count can be trusted, and whether chance explains it."""

from math import exp, lgamma, log, sqrt

Z_95 = 1.959964
LEVEL = 0.05  # the chance of a false mark that one view accepts in all


def wilson(share: float, size: float) -> tuple[float, float]:
    """The 95 % interval of a share among `size` independent cases, which need not be a whole number."""
    weight = Z_95**2 / size
    middle = (share + weight / 2) / (1 + weight)
    reach = Z_95 * sqrt(share * (1 - share) / size + weight / (4 * size)) / (1 + weight)
    return (middle - reach if share > 0 else 0.0), (middle + reach if share < 1 else 1.0)


def chance_of_excess(excess: float, variance: float) -> float:
    """That a count of independent yes-or-no cases lies this far above its mean, or further.

    It is read from a Poisson distribution with that variance. No such count is more skewed, so this errs
    towards chance where cases are few, which is where the normal distribution would accuse.
    """
    if excess <= 0 or variance <= 0:
        return 1.0
    shape = variance + excess
    total = term = 1.0
    step = 0
    while term > total * 1e-9:  # the series of the incomplete gamma function
        step += 1
        term *= variance / (shape + step)
        total += term
    return min(1.0, total * exp(shape * log(variance) - variance - lgamma(shape + 1)))
