"""A changed figure is noticed, in every kind of plot, and rounding is not."""

import json
import shutil

import matplotlib.style
import numpy as np
import pytest
from matplotlib.artist import Artist

from replication import figure_record
from replication import plotting as plot
from replication.results import store
from replication.results.figure_comparison import changes

NOTEBOOK = "notebooks/relaxation.py"
T = np.linspace(1, 5, 200)
DECAY = np.exp(-T) * (2 + np.sin(9 * T))
WRONG_DECAY = np.exp(-T) * (2 + np.sin(9.3 * T))


def table(y):
    return np.outer(y[::10], np.arange(1, 21))


KINDS = {
    "line": lambda axes, x, y: axes.plot(x, y),
    "logarithmic": lambda axes, x, y: axes.loglog(x, y),
    "few points": lambda axes, x, y: axes.plot(x[::50], y[::50], "o"),
    "scatter": lambda axes, x, y: axes.scatter(x, y),
    "coloured scatter": lambda axes, x, y: axes.scatter(x, x, c=y),
    "bars": lambda axes, x, y: axes.bar(x[::10], y[::10], width=0.01),
    "histogram": lambda axes, x, y: axes.hist(y),
    "band": lambda axes, x, y: axes.fill_between(x, y),
    "error bars": lambda axes, x, y: axes.errorbar(x[::10], x[::10], y[::10]),
    "raster": lambda axes, x, y: axes.eventplot([x, y]),
    "diagram": lambda axes, x, y: plot.diagram(axes, x, [[each, 2 * each] for each in y]),
    "image": lambda axes, x, y: axes.imshow(table(y)),
    "mesh": lambda axes, x, y: axes.pcolormesh(table(y)),
    "contours": lambda axes, x, y: axes.contour(table(y)),
    "inset": lambda axes, x, y: axes.inset_axes((0.5, 0.5, 0.4, 0.4)).plot(x, y),
}
kinds = pytest.mark.parametrize("draw", KINDS.values(), ids=KINDS)


def record(draw, x=T, y=DECAY, then=lambda axes: None):
    """Of a figure whose second panel is drawn so, as it is stored."""
    with matplotlib.style.context(["default", plot.STYLE]):
        figure, (first, second) = plot.panels(1, 2, 2, 4)
        first.plot(T, T)
        second.set(title="(b) Mine", xlabel="t", ylabel="y")
        draw(second, x, y)
        then(second)
    return json.loads(store.drawing_as_json(figure_record.of_figure(figure)))


def innermost(axes):
    return axes.child_axes[0] if axes.child_axes else axes


def out_of_view(axes):
    innermost(axes).set_ylim(1000, 2000)


def hidden(axes):
    axes = innermost(axes)
    for artist in (*axes.lines, *axes.collections, *axes.images, *axes.patches):
        artist.set_visible(False)


@kinds
def test_rounding_passes(draw):
    assert changes(record(draw), record(draw, y=DECAY * (1 + 1e-9))) == []


@kinds
def test_a_blank_panel_a_wrong_trace_swapped_axes_and_data_out_of_view_fail(draw):
    recorded = record(draw)
    for changed in (
        record(lambda *_: None),
        record(draw, y=WRONG_DECAY),
        record(draw, x=DECAY, y=T),
        record(draw, then=out_of_view),
        record(draw, then=hidden),
    ):
        assert changes(recorded, changed)


@pytest.mark.parametrize(
    ("then", "words"),
    [
        (lambda axes: axes.lines[0].remove(), "it shows no data"),
        (lambda axes: axes.set_xlabel("y"), "on the x axis, its label was 't' and is 'y'"),
        (lambda axes: axes.set_yscale("log"), "on the y axis, its scale was 'linear' and is 'log'"),
        (lambda axes: axes.set_xlim(1, 4), "in line 1, the number of points out of view was 0 and is 50"),
        (lambda axes: axes.invert_yaxis(), "the range of the y axis was"),
        (lambda axes: axes.lines[0].set_color("white"), "in line 1, the style was"),
        (lambda axes: axes.lines[0].set_ydata(DECAY[::-1]), "in line 1, the course of y was"),
        (lambda axes: axes.axvspan(1, 5), "it drew line × 1, and draws line × 1, patches × 1"),
        (lambda axes: axes.set_aspect(0.1), "the length of the y axis in inches was"),
        (lambda axes: axes.axis("off"), "on the x axis, its set of ticks was '' and is 'hidden'"),
        (lambda axes: axes.xaxis.set_major_formatter(lambda x, _: f"{1000 * x:g}"), "2: 2000"),
        (plot.chaotic, "its allowance was 0 and is 0.05"),
    ],
)
def test_the_message_names_the_panel_and_what_differs(then, words):
    (message,) = changes(record(KINDS["line"]), record(KINDS["line"], then=then))
    assert message.startswith("panel “(b) Mine” (row 1, column 2): ") and words in message


def logistic(rate, first, steps=4000):
    x = [first]
    for _ in range(steps):
        x.append(rate * x[-1] * (1 - x[-1]))
    return np.array(x[-steps:])


CHAOTIC_KINDS = {
    "line": lambda axes, x, y: axes.plot(x, y),
    "return map": lambda axes, x, y: axes.scatter(y[:-1], y[1:]),
    "image": lambda axes, x, y: axes.imshow(y.reshape(50, -1)),
}


def chaos(draw, rate=3.9, first=0.3, swapped=False, then=lambda axes: None):
    series = [np.arange(4000), logistic(rate, first)]
    return record(draw, *(series[::-1] if swapped else series), then=lambda axes: (plot.chaotic(axes), then(axes)))


@pytest.mark.parametrize("draw", CHAOTIC_KINDS.values(), ids=CHAOTIC_KINDS)
def test_a_chaotic_panel_is_compared_by_its_distribution_unless_the_rounding_is_the_same(draw):
    recorded = chaos(draw)
    rounded = chaos(draw, first=0.3 + 1e-15)
    assert changes(recorded, rounded) == []
    assert changes(recorded, rounded, same_rounding=True)
    for changed in (
        chaos(lambda *_: None),
        chaos(draw, rate=3.7),
        chaos(draw, swapped=True),
        chaos(draw, then=out_of_view),
    ):
        assert changes(recorded, changed)


def test_limits_that_we_set_get_no_room_from_a_chaotic_neighbour():
    def image(highest):
        return record(
            lambda axes, x, y: axes.imshow(table(y), vmax=highest),
            then=lambda axes: plot.chaotic(axes.figure.axes[0], allowance=0.3),
        )

    (message,) = changes(image(20), image(21))
    assert "the range of the colours was" in message


def test_in_a_chaotic_panels_title_a_count_may_change_but_not_a_parameter():
    def titled(title):
        return chaos(CHAOTIC_KINDS["line"], then=lambda axes: axes.set_title(title))

    assert not changes(titled("I = −0.25: 52 cores"), titled("I = −0.25: 49 cores"))
    assert changes(titled("I = −0.25: 52 cores"), titled("I = −0.26: 52 cores"))


@pytest.mark.parametrize("add", [lambda axes: axes.add_artist(Artist()), lambda axes: axes.figure.add_artist(Artist())])
def test_an_artist_of_an_unknown_kind_is_an_error(add):
    with pytest.raises(TypeError, match="cannot record this Artist"):
        record(KINDS["line"], then=add)


def test_an_animation_that_stands_still_is_noticed():
    frames = np.sin(np.arange(16)[:, None, None] / 3 + np.add.outer(T[::10], T[::10]) / 4)
    assert changes(figure_record.of_animation(frames), figure_record.of_animation(frames[[0] * 16]))


def test_run_and_verify_name_the_figure_the_panel_and_a_changed_number(checkout):
    assert "3 checked, 0 moved. Claims: 2. Figures: 1." in checkout.run("verify", "--results", "figures")
    checkout.edit(NOTEBOOK, "axes.plot(solution.t, solution.y[0])", "axes.plot(solution.y[0], solution.t)")
    change = "the panel at row 1, column 1: in line 1, the range of x was [0.0, 1.0] and is [0.427"
    assert f"fig01 differs from the recorded one: {change}" in checkout.run("run", "--out", "new")
    assert f"relaxation fig01: MOVED: {change}" in checkout.run("verify", "--results", "new", status=1)


def rewrite(path, change):
    content = json.loads(path.read_bytes())
    change(content)
    path.write_text(json.dumps(content))


@pytest.fixture
def copied(checkout):
    """A copy of the recorded run, as if it were a new one on the reference code paths."""
    folder = shutil.copytree(checkout.results, checkout.root / "new/relaxation")
    rewrite(folder / "run.json", lambda run: run.update(reference_paths=True))
    return folder


def test_a_changed_number_in_the_computed_text_is_noticed(checkout, copied):
    rewrite(checkout.results / "claims.json", lambda results: results.update(passages=["It ends at 0.43."]))
    rewrite(copied / "claims.json", lambda results: results.update(passages=["It ends at 0.34."]))
    output = checkout.run("verify", "--results", "new", status=1)
    assert "text: MOVED: the article said 'It ends at 0.43.' and says 'It ends at 0.34.'" in output


def test_another_picture_or_a_lost_record_is_noticed(checkout, copied):
    shutil.copy(store.RECORDED / "memristor/fig01.png", copied / "fig01.png")
    assert "the picture is not the one that fig01.json describes" in checkout.run(
        "verify", "--results", "new", status=1
    )
    (copied / "fig01.json").unlink()
    assert "the run lacks fig01.json" in checkout.run("verify", "--results", "new", status=1)


def test_results_without_records_open_and_are_said_not_to_be_compared(checkout, copied):
    (copied / "fig01.json").unlink()
    rewrite(copied / "claims.json", lambda results: [results.pop(name) for name in ("drawings", "passages")])
    output = checkout.run("verify", "--results", "new")
    assert "relaxation: the figures were not compared, since an earlier release" in output
    assert "2 checked, 0 moved" in output
