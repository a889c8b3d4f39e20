"""Reads the Markdown tables that the benchmarks print, and makes the manual's shorter ones of them."""

from collections import defaultdict

# These serve the project, and say nothing to someone who is choosing a library.
TRACKING = ("Bar", "Goal", "")


def parse(output):
    """Each table of the output, as a list of rows that map a heading to its cell."""
    found = []
    for block in output.split("\n\n"):
        lines = [[cell.strip() for cell in line.split("|")[1:-1]] for line in block.splitlines() if line.startswith("|")]
        if lines:
            found.append([{name: cell for name, cell in zip(lines[0], line) if name not in TRACKING} for line in lines[2:]])
    return found


def text(rows):
    """A table of such rows. A column of figures is set to the right."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    is_figure = lambda name: all(row.get(name, "")[:1] in "0123456789" and ":" not in row.get(name, "") for row in rows)
    lines = [names, ["---:" if is_figure(name) else "---" for name in names]]
    lines += [[row.get(name, "") for name in names] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def least_ratios(rows, size):
    """For each workload and each of its sizes, the row with the fastest peer."""
    least = defaultdict(dict)
    for row in rows:
        sizes = least[row["Workload"]]
        sizes[row[size]] = min(sizes.get(row[size], row), row, key=lambda row: float(row["Ratio"]))
    return least


def by_workload(rows):
    """One row for each workload, with its ratio at each size."""
    return [
        {
            "Workload": workload.replace("*", "\\*"),
            "Fastest peer": ", ".join(dict.fromkeys(row["Peer"] for row in sizes.values())),
            "Ratio at each size": "; ".join(f"{size}: **{row['Ratio']}**" for size, row in sizes.items()),
        }
        for workload, sizes in least_ratios(rows, "Size").items()
    ]


def by_qubits(rows):
    """One row for each workload, with a column for each number of qubits."""
    return [
        {"Workload": workload} | {f"{qubits} qubits": f"{row['Ratio']} ({row['Our time']})" for qubits, row in sizes.items()}
        for workload, sizes in least_ratios(rows, "Qubits").items()
    ]
