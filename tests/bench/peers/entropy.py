"""Times general solvers on the strategy of greatest entropy in a game with A = -A^T.

Usage: entropy.py METHOD FILE. The file holds A and then the answer, as doubles. Prints the least
CPU time in which the method came within ACCURACY of the answer, or nan, and its distance.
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

ACCURACY = 1e-6  # in any probability
RUNS = 2
MOST_ITERATIONS = 20000

Array = np.ndarray[Any, Any]
IsClose = Callable[[Array], bool]


class Arrived(Exception):
    """Stops a method at the first iterate that is close enough."""


def dual_lbfgs(payoffs: Array, is_close: IsClose) -> None:
    """SciPy's L-BFGS-B on the dual: log sum exp(A y) over y >= 0."""

    def objective(multipliers: Array) -> tuple[float, Array]:
        exponents = payoffs @ multipliers
        total = special.logsumexp(exponents)
        strategy = np.exp(exponents - total)
        if is_close(strategy):
            raise Arrived
        return total, strategy @ payoffs

    options = {"maxiter": MOST_ITERATIONS, "maxfun": MOST_ITERATIONS, "ftol": 0, "gtol": 0}
    bounds = [(0, None)] * len(payoffs)
    start = np.zeros(len(payoffs))
    optimize.minimize(objective, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)


def primal_cvxopt(payoffs: Array, is_close: IsClose) -> None:
    """cvxopt's convex solver on the textbook program."""
    count = len(payoffs)

    def objective(point: Any = None, weight: Any = None) -> Any:
        if point is None:
            return 0, cvxopt.matrix(1 / count, (count, 1))
        if min(point) <= 0:
            return None
        if is_close(np.array(point).ravel()):
            raise Arrived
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


def main() -> None:
    method = {"lbfgs": dual_lbfgs, "cvxopt": primal_cvxopt}[sys.argv[1]]
    numbers = np.fromfile(sys.argv[2])
    count = math.isqrt(len(numbers))
    payoffs, answer = numbers[:-count].reshape(count, count), numbers[-count:]
    distances = [math.inf]

    def is_close(strategy: Array) -> bool:
        distances.append(float(np.abs(strategy - answer).max()))
        return distances[-1] <= ACCURACY

    times = []
    for _ in range(RUNS):
        start = time.thread_time()
        try:
            method(payoffs, is_close)
        except Arrived:
            times.append(time.thread_time() - start)
            continue
        except (ArithmeticError, ValueError):  # how cvxopt reports a singular system
            pass
        break
    print(min(times, default=math.nan), min(distances))


if __name__ == "__main__":
    main()
