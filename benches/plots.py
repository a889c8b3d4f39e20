"""The plots of docs/performance.md: speed against size, with a line for each library."""

import matplotlib.pyplot as pyplot

pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "moa", "font.size": 9})


def draw(path, x_label, y_label, panels):
    """`panels` maps a title to its lines, and those map a library to its speed at each size."""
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
