"""Times cvxopt and HiGHS on the linear programs that python.c sends.

A request is a line of JSON, then the arrays of program.h. The reply is two doubles: the CPU time
and the optimum, or else the cap and NaN.
"""

import json
import math
import os
import signal
import struct
import sys
import time
from typing import Any, Callable

import cvxopt  # type: ignore[import]
import cvxopt.solvers  # type: ignore[import]
import numpy as np
from scipy import sparse  # type: ignore[import]
from scipy.optimize._highs._highs_wrapper import _highs_wrapper  # type: ignore[import]

COLUMN = np.dtype([("lower", "f8"), ("upper", "f8"), ("cost", "f8")])
ROW = np.dtype([("lower", "f8"), ("upper", "f8")])
ENTRY = np.dtype([("row", "i4"), ("column", "i4"), ("value", "f8")])
OPTIMAL = 7  # HighsModelStatus::kOptimal
DENSE_SHARE = 0.02  # of nonzeros, above which cvxopt is first given dense matrices
MOST_DENSE_CELLS = 2e7
NEARLY_OPTIMAL = 1e-6  # cvxopt's answer counts, even if it stalls short of its own 1e-7

Array = np.ndarray[Any, Any]
Solve = Callable[[], float]  # returns the optimum, or NaN


def read_array(kind: np.dtype[Any], count: int) -> Array:
    return np.frombuffer(sys.stdin.buffer.read(kind.itemsize * count), kind)


def prepare_highs(request: dict[str, Any], columns: Array, rows: Array, matrix: Any) -> Solve:
    """Calls the binding beneath linprog, which spends longer on checking a small program than
    HiGHS on solving it. The matrix is sparse. Crossover stays on: without it no probability is 0.
    """
    matrix = matrix.tocsc()
    bounds = [array[end].copy() for array in (rows, columns) for end in ("lower", "upper")]
    integrality = np.empty(0, np.uint8)
    options = {
        "solver": request["solver"],
        "presolve": request["variant"],
        "threads": 1,
        "output_flag": False,
        "log_to_console": False,
    }
    arguments = [columns["cost"].copy(), matrix.indptr, matrix.indices, matrix.data, *bounds]

    def solve() -> float:
        result = _highs_wrapper(*arguments, integrality, options)
        return float(result["fun"]) if result["status"] == OPTIMAL else math.nan

    return solve


def to_cvxopt(matrix: Any, dense: bool) -> Any:
    if dense:
        return cvxopt.matrix(matrix.toarray(order="F"))
    entries = matrix.tocsc().tocoo()  # by columns, in which order cvxopt builds it quickly
    return cvxopt.spmatrix(entries.data, entries.row.tolist(), entries.col.tolist(), matrix.shape)


def prepare_cvxopt(request: dict[str, Any], columns: Array, rows: Array, matrix: Any) -> Solve:
    """Writes the program as Gx ≤ h and Ax = b."""
    lines = sparse.vstack([matrix, sparse.identity(len(columns))], format="csr")
    lower, upper = (np.concatenate([rows[end], columns[end]]) for end in ("lower", "upper"))
    fixed = lower == upper
    above, below = np.isfinite(upper) & ~fixed, np.isfinite(lower) & ~fixed
    g = sparse.vstack([lines[above], -lines[below]], format="csr")
    cells = g.shape[0] * g.shape[1]
    dense = (g.nnz > DENSE_SHARE * cells) != request["variant"] and cells <= MOST_DENSE_CELLS
    arguments = [
        cvxopt.matrix(columns["cost"].copy()),
        to_cvxopt(g, dense),
        cvxopt.matrix(np.concatenate([upper[above], -lower[below]])),
    ]
    if fixed.any():
        arguments += [to_cvxopt(lines[fixed], dense), cvxopt.matrix(upper[fixed])]

    def solve() -> float:
        try:
            result = cvxopt.solvers.lp(*arguments, options={"show_progress": False})
        except (ArithmeticError, ValueError):  # how it reports a singular system
            return math.nan
        errors = [result[key] for key in ("gap", "primal infeasibility", "dual infeasibility")]
        near = all(error is not None and error <= NEARLY_OPTIMAL for error in errors)
        solved = result["status"] == "optimal" or near
        return float(result["primal objective"]) if solved else math.nan

    return solve


def reply(seconds: float, optimum: float) -> None:
    os.write(sys.stdout.fileno(), struct.pack("dd", seconds, optimum))


def time_and_reply(solve: Solve, request: dict[str, Any]) -> None:
    """Repeats like bench_repeat. SIGPROF ends the process if the first solve outlasts the cap."""
    signal.setitimer(signal.ITIMER_PROF, request["cap"])
    times: list[float] = []
    while not times or (
        len(times) < request["runs"] and sum(times) + min(times) <= request["repeat"]
    ):
        start = time.thread_time()
        optimum = solve()
        times.append(time.thread_time() - start)
        signal.setitimer(signal.ITIMER_PROF, 0)
    reply(request["cap"] if math.isnan(optimum) else min(times), optimum)


def main() -> None:
    while line := sys.stdin.buffer.readline():
        request = json.loads(line)
        columns = read_array(COLUMN, request["columns"])
        rows = read_array(ROW, request["rows"])
        entries = read_array(ENTRY, request["entries"])
        if os.fork() == 0:
            matrix = sparse.csr_matrix(
                (entries["value"], (entries["row"], entries["column"])),
                shape=(len(rows), len(columns)),
            )
            prepare = prepare_cvxopt if request["solver"] == "cvxopt" else prepare_highs
            time_and_reply(prepare(request, columns, rows, matrix), request)
            os._exit(0)
        ending = os.waitstatus_to_exitcode(os.wait()[1])
        if ending == -signal.SIGPROF:
            reply(request["cap"], math.nan)
        elif ending != 0:
            sys.exit(f"{request['solver']} ended with status {ending}.")


if __name__ == "__main__":
    main()
