"""Powell's dogleg, as a stand-in for the MATLAB `fsolve` with which the paper found its equilibria.

SciPy's `hybr` scales the variables and updates its Jacobian, and so takes other paths. The constants here are those
that we recall of `fsolve`'s defaults; they were not checked against MATLAB.
"""

from collections.abc import Callable

import numpy as np

Function = Callable[[np.ndarray], np.ndarray]

EVALUATIONS_PER_VARIABLE = 100
FIRST_RADIUS = 1.0  # of the trust region
# A step's gain is the fall of the squared residual, over the fall that the linear model predicts.
POOR_GAIN = 0.05  # the step is rejected, and the radius shrinks
GOOD_GAIN = 0.9  # the radius may grow
SHRUNK_RADIUS = 0.25  # in lengths of the step
GROWN_RADIUS = 2.5


def dogleg(f: Function, y: np.ndarray, tolerance: float) -> np.ndarray:
    """Where the search for a root of f ends: at a gradient under `tolerance`, or when its evaluations are used up.

    That need not be a root, since the gradient of the squared residual also vanishes at a local minimum.
    """
    radius = FIRST_RADIUS
    residual = f(y)
    evaluations = 1
    jacobian = None  # until it is computed at the present y
    while evaluations < EVALUATIONS_PER_VARIABLE * len(y):
        if jacobian is None:
            jacobian = _forward_differences(f, y, residual)
            evaluations += len(y)
        if np.abs(jacobian.T @ residual).max() < tolerance:
            break

        step = _step(jacobian, residual, radius)
        new_residual = f(y + step)
        evaluations += 1
        fall = residual @ residual - new_residual @ new_residual
        predicted_fall = residual @ residual - np.sum((residual + jacobian @ step) ** 2)
        gain = fall / predicted_fall
        if not gain > POOR_GAIN:  # NaN too
            radius = SHRUNK_RADIUS * float(np.linalg.norm(step))
            continue
        if gain >= GOOD_GAIN:
            radius = max(radius, GROWN_RADIUS * float(np.linalg.norm(step)))
        y = y + step
        residual = new_residual
        jacobian = None
    return y


def _forward_differences(f: Function, y: np.ndarray, residual: np.ndarray) -> np.ndarray:
    """The Jacobian at y, where f is `residual`. Each variable is shifted away from zero."""
    shifts = np.sqrt(np.finfo(float).eps) * np.where(y < 0, -1, 1) * np.maximum(np.abs(y), 1)
    return (f(y[:, None] + np.diag(shifts)) - residual[:, None]) / shifts


def _step(jacobian: np.ndarray, residual: np.ndarray, radius: float) -> np.ndarray:
    """Down the gradient to the model's minimum on that line, then towards Newton's point, as far as the radius."""
    gradient = jacobian.T @ residual
    cauchy = -gradient * (gradient @ gradient) / np.sum((jacobian @ gradient) ** 2)
    if np.linalg.norm(cauchy) >= radius:
        return cauchy * radius / np.linalg.norm(cauchy)
    leg = -np.linalg.solve(jacobian, residual) - cauchy
    # |cauchy + share·leg| = radius is a quadratic equation for the share.
    a, b, c = leg @ leg, cauchy @ leg, cauchy @ cauchy - radius**2
    share = (np.sqrt(b * b - a * c) - b) / a
    return cauchy + min(1, share) * leg
