"""Every kind of plot is saved, with the words that say what it is."""

import io

import numpy as np
import pytest
from numpy.testing import assert_allclose

from replication import figure_data, plotting

X, Y = np.array([1.0, 2, 4]), np.array([3.0, 5, 6])
Z = np.arange(9.0).reshape(3, 3)


def saved(figure):
    """As a reader loads it, with no pickles."""
    file = io.BytesIO()
    np.savez(file, **figure_data.arrays(figure))
    file.seek(0)
    return dict(np.load(file))


@pytest.mark.parametrize(
    ("draw", "key", "values"),
    [
        (lambda axes: axes.plot(X, Y, label="mine"), "line0", [X, Y]),
        (lambda axes: axes.step(X, Y, label="mine"), "line0", [X, Y]),
        (lambda axes: axes.scatter(X, Y, label="mine"), "scatter0", [X, Y]),
        (lambda axes: axes.imshow(Z, label="mine"), "image0", Z),
        (lambda axes: axes.pcolormesh(X, Y, np.ma.masked_less(Z, 1), label="mine"), "mesh0", np.where(Z, Z, np.nan)),
        (lambda axes: axes.bar(X, Y, width=1, label="mine"), "bars0", [X - 0.5, [0] * 3, [1] * 3, Y]),
        (lambda axes: axes.hist(X, [0, 3, 6], label="mine"), "bars0", [[0, 3], [0, 0], [3, 3], [2, 1]]),
        (lambda axes: axes.vlines([1], 2, 3, label="mine"), "shapes0", [[1, 1, np.nan], [2, 3, np.nan]]),
        (lambda axes: axes.eventplot([2], label="mine"), "shapes0", [[2, 2, np.nan], [1.5, 0.5, np.nan]]),
        (lambda axes: axes.quiver(X, Y, Y, X, label="mine"), "arrows0", [X, Y, Y, X]),
    ],
)
def test_a_series_is_saved_with_its_name(draw, key, values):
    figure, axes = plotting.panels(1, 1, 3)
    draw(axes)
    data = saved(figure)
    assert_allclose(data[f"0/{key}"], values)
    assert data[f"0/{key}/label"] == "mine" and data[f"0/{key}"].dtype == np.float32


def test_areas_contours_colours_and_insets_are_saved_in_the_units_of_the_axes():
    figure, (left, right) = plotting.panels(1, 2, 3)
    left.fill_between(X, Y, 2 * Y)
    left.axvspan(1.5, 2.5)
    left.contour([0, 1, 2], [0, 1, 2], Z, levels=[4.5])
    figure.colorbar(right.scatter(X, Y, c=X), label="u (mV)")
    right.pcolormesh([0, 1, 2, 3], [0, 2, 4, 6], Z)
    right.inset_axes((0, 0, 0.3, 0.3)).plot(Y, X)
    data = saved(figure)
    assert {*Y, *2 * Y} <= set(data["0/shapes0"][1])
    assert_allclose([np.nanmin(data["0/shapes1"][0]), np.nanmax(data["0/shapes1"][0])], [1.5, 2.5])
    x, y, level = data["0/contours0"][:, :-1]
    assert_allclose([x + 3 * y, level], 4.5, rtol=1e-6)
    assert_allclose(data["1/scatter0/colours"], X)
    assert data["1/scatter0/colour_label"] == "u (mV)" and not any(key.startswith("2/") for key in data)
    assert_allclose(data["1/mesh0/y"][:, 0], [0, 2, 4, 6])
    assert_allclose(data["1/inset0/line0"], [Y, X])


def test_a_panel_has_its_title_and_the_labels_at_the_edge_of_its_grid():
    figure, axes = plotting.panels(2, 2, 3)
    plotting.edge_labels(axes, ["t (s)", "t (ms)"], ["u (mV)", "v"])
    plotting.title(axes[0, 1], "b", "α = 1")
    data = saved(figure)
    assert [data[f"1/{key}"] for key in ("title", "xlabel", "ylabel")] == ["(b) α = 1", "t (ms)", "u (mV)"]


@pytest.mark.parametrize("value", [0.0, 2.5])
def test_a_sweep_of_one_value_has_a_width(value):
    _, (left, right) = plotting.panels(1, 2, 3)
    plotting.diagram(left, np.array([value]), [None])
    plotting.field(right, [value], [value], [[1]])
    assert left.patches[0].get_width() > 0
    assert all(low < value < high for low, high in (left.get_xlim(), right.get_xlim(), right.get_ylim()))


@pytest.mark.parametrize(
    ("draw", "is_pink"),
    [
        (lambda axes: plotting.diagram(axes, X, [Y, None, Y]), True),
        (lambda axes: plotting.diagram(axes, X, [Y, Y, Y]), False),
        (lambda axes: plotting.field(axes, X, Y, np.where(Z, Z, np.nan)), True),
        (lambda axes: plotting.field(axes, X, Y, Z), False),
    ],
)
def test_the_colour_of_divergence_is_noticed_unless_it_is_explained(draw, is_pink):
    figure, axes = plotting.panels(1, 1, 3)
    draw(axes)
    assert plotting.has_unexplained_divergence(figure, "A sweep.") == is_pink
    assert not plotting.has_unexplained_divergence(figure, "Shaded runs diverge.")


def test_an_image_is_saved_with_its_left_right_bottom_and_top():
    figure, axes = plotting.panels(1, 1, 3)
    plotting.field(axes, [1, 2], [10, 20], [[0, 1], [2, 3]])
    assert_allclose(saved(figure)["0/image0/extent"], [0.5, 2.5, 5, 25])
