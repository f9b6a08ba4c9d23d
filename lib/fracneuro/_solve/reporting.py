"""What the two solvers share in speaking to the user."""

import contextlib
from collections.abc import Callable, Iterator

from .._core import capacity
from .._core.problem import Problem

SAVE_FEWER = "keep fewer with save_every, save_from or outputs"


def need_of_saving(problem: Problem, floats: float) -> capacity.Need:
    """The need of so many floats for the states that a problem saves."""
    t_eval = problem.saving.t_eval
    if t_eval is None:
        return capacity.Need(floats, f"saving {len(problem.saving.steps):,} states", SAVE_FEWER)
    return capacity.Need(floats, f"the states at the {len(t_eval):,} times of t_eval", f"give fewer, or {SAVE_FEWER}")


@contextlib.contextmanager
def progress_bar(shown: bool, total: float, unit: str) -> Iterator[Callable[[float], object]]:
    """A function that is to be told of each piece of progress."""
    if not shown:
        yield lambda amount: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=unit, unit_scale=True) as bar:
        yield bar.update


def users_component(problem: Problem, component: int) -> int:
    """The component itself; or, if it is the slope of one with an order above 1, that one."""
    lifted = problem.system.lifted_components
    own = problem.dim - len(lifted)
    if component < own:
        return int(component)
    return int(lifted[component - own])
