"""The plots of docs/performance.md."""

import matplotlib.pyplot as pyplot

pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "moa", "font.size": 9})


def draw(path, x_label, y_label, panels):
    """Speed against size. `panels` maps a title to its lines, and those map a library to its speed at each size."""
    figure, row = pyplot.subplots(1, len(panels), figsize=(10, 3.3), squeeze=False, layout="constrained")
    libraries = sorted({library for lines in panels.values() for library in lines} - {"moa"})
    styles = {library: dict(color=f"C{number}", linewidth=1) for number, library in enumerate(libraries)}
    styles["moa"] = dict(color="black", linewidth=2)
    for axes, (title, lines) in zip(row[0], panels.items()):
        for library, speeds in sorted(lines.items()):
            axes.plot(*zip(*sorted(speeds.items())), label=library, marker=".", **styles[library])
        axes.set(title=title, xlabel=x_label, ylim=(0, None))
        axes.xaxis.get_major_locator().set_params(integer=True)
        axes.grid(alpha=0.3)
        axes.legend(frameon=False)
    row[0][0].set_ylabel(y_label)
    figure.savefig(path, metadata={"Date": None})


def draw_ratios(path, ratios):
    """`ratios` maps a program to how many times longer each peer takes."""
    figure, axes = pyplot.subplots(figsize=(10, 3.8), layout="constrained")
    names = sorted(ratios, key=lambda name: min(ratios[name].values()))
    for peer, marker in zip(dict.fromkeys(peer for peers in ratios.values() for peer in peers), "osD"):
        points = [(at, ratios[name][peer]) for at, name in enumerate(names) if peer in ratios[name]]
        axes.scatter(*zip(*points), label=peer, marker=marker, s=22, zorder=3)
    axes.axhline(1, color="black", linewidth=2, label="moa")
    axes.set(yscale="log", ylabel="Time, over moa's")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.set_xticks(range(len(names)), names, rotation=50, ha="right")
    axes.grid(alpha=0.3)
    axes.legend(frameon=False, ncols=4)
    figure.savefig(path, metadata={"Date": None})
