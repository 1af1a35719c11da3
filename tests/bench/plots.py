"""Scatter-plot matrices of the fronts."""

from itertools import permutations

from matplotlib.figure import Figure

_STYLES = {
    "tuned": {"color": "#999999", "marker": "o", "s": 14, "linewidths": 0},
    "nsga2": {"color": "#0072b2", "marker": "+", "s": 14, "linewidths": 0.7},
    "mocell": {"color": "#d55e00", "marker": "x", "s": 10, "linewidths": 0.7},
}


def draw_matrix(trial, folder):
    """Every pair of scores, for each algorithm's first run."""
    size = len(trial.scores)
    figure = Figure(figsize=(3 * size, 3 * size), layout="constrained")
    panels = figure.subplots(size, size)
    for algorithm, style in _STYLES.items():
        points = trial.runs(algorithm)[0].points * trial.signs
        for row, column in permutations(range(size), 2):
            panels[row, column].scatter(points[:, column], points[:, row], label=algorithm, **style)
    for index, score in enumerate(trial.scores):
        aim = "higher" if trial.signs[index] < 0 else "lower"
        panels[index, index].text(0.5, 0.5, f"{score}\n({aim} is better)", ha="center", va="center", fontsize=13)
        panels[index, index].set_axis_off()
    figure.suptitle(f"{trial.name}, phase {trial.variant}")
    figure.legend(*panels[0, 1].get_legend_handles_labels(), loc="outside lower center", ncols=3, markerscale=2)
    folder.mkdir(parents=True, exist_ok=True)
    figure.savefig(folder / f"{trial.name}-phase{trial.phase}{'-expected' if trial.expected else ''}.png", dpi=110)
