"""Times general solvers on the strategy of greatest entropy in a game with A = -A^T.

Usage: entropy.py METHOD FILE CAP. The file holds A and then the answer, as doubles. Prints the CPU
time in which the method came within each of ACCURACIES of the answer, or inf if not in CAP seconds.
Each method is told that the value is 0 and that one player's strategy is enough.
"""

import math
import sys
import time
from typing import Any, Callable

import cvxopt  # type: ignore[import]
import cvxopt.solvers  # type: ignore[import]
import numpy as np
from scipy import optimize, special  # type: ignore[import]

ACCURACIES = (1e-6, 1e-9)  # in any probability
RUNS = 3
MOST_ITERATIONS = 20000

Array = np.ndarray[Any, Any]
Watch = Callable[[Array], None]  # sees each iterate


class Stop(Exception):
    """Ends a method at the first iterate that is close enough, or too late."""


def dual_lbfgs(payoffs: Array, watch: Watch) -> None:
    """SciPy's L-BFGS-B on the dual: log sum exp(A y) over y >= 0."""

    def objective(multipliers: Array) -> tuple[float, Array]:
        exponents = payoffs @ multipliers
        total = special.logsumexp(exponents)
        strategy = np.exp(exponents - total)
        watch(strategy)
        return total, strategy @ payoffs

    options = {"maxiter": MOST_ITERATIONS, "maxfun": MOST_ITERATIONS, "ftol": 0, "gtol": 0}
    bounds = [(0, None)] * len(payoffs)
    start = np.zeros(len(payoffs))
    optimize.minimize(objective, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)


def primal_cvxopt(payoffs: Array, watch: Watch) -> None:
    """cvxopt's convex solver on the textbook program."""
    count = len(payoffs)

    def objective(point: Any = None, weight: Any = None) -> Any:
        if point is None:
            return 0, cvxopt.matrix(1 / count, (count, 1))
        if min(point) <= 0:
            return None
        watch(np.array(point).ravel())
        logs = cvxopt.log(point)
        figures = (point.T * logs, (1 + logs).T)
        return figures if weight is None else (*figures, cvxopt.spdiag(weight[0] * point**-1))

    cvxopt.solvers.cp(
        objective,
        G=cvxopt.matrix(-payoffs.T),
        h=cvxopt.matrix(0.0, (count, 1)),
        A=cvxopt.matrix(1.0, (1, count)),
        b=cvxopt.matrix(1.0),
        options={"show_progress": False, "abstol": 1e-12, "reltol": 1e-12, "feastol": 1e-12},
    )


def time_method(
    method: Callable[[Array, Watch], None], payoffs: Array, answer: Array, cap: float
) -> Array:
    times = np.full(len(ACCURACIES), math.inf)
    start = time.thread_time()

    def watch(strategy: Array) -> None:
        seconds = time.thread_time() - start
        reached = np.abs(strategy - answer).max() <= np.array(ACCURACIES)
        times[reached & np.isinf(times)] = seconds
        if reached.all() or seconds > cap:
            raise Stop

    try:
        method(payoffs, watch)
    except (Stop, ArithmeticError, ValueError):  # cvxopt reports a singular system by the last two
        pass
    return times


def main() -> None:
    method = {"L-BFGS-B": dual_lbfgs, "cvxopt": primal_cvxopt}[sys.argv[1]]
    numbers = np.fromfile(sys.argv[2])
    count = math.isqrt(len(numbers))
    arguments = (method, numbers[:-count].reshape(count, count), numbers[-count:])
    times = time_method(*arguments, float(sys.argv[3]))
    for _ in range(RUNS - 1 if np.isfinite(times).all() else 0):
        times = np.minimum(times, time_method(*arguments, float(sys.argv[3])))
    print(*times)


if __name__ == "__main__":
    main()
