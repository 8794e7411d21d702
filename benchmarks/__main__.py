"""`python -m benchmarks [--data FOLDER] [NAME ...]` prints a Markdown table.

A benchmark is a module `bench_NAME` with `run(data: Path | None) -> Iterator[Row]`.
"""

import argparse
import pkgutil
from importlib import import_module
from pathlib import Path

PREFIX = "bench_"
VERDICT = {True: "met", False: "missed", None: ""}


def main() -> None:
    modules = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    names = [name.removeprefix(PREFIX) for name in modules if name.startswith(PREFIX)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--data", type=Path, help="the folder of public benchmark instances")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(names)}")
    options = parser.parse_args()
    if unknown := set(options.names) - set(names):
        parser.error(f"no benchmark {', '.join(sorted(unknown))}; there are {', '.join(names)}")
    if options.data and not options.data.is_dir():
        parser.error(f"--data: {options.data} is not a folder")
    print("| Work | Ullage | Baseline | Ratio or gap | Target | |\n" + "| --- " * 6 + "|")
    for name in options.names or names:
        for row in import_module(f"benchmarks.{PREFIX}{name}").run(options.data):
            cells = row.work, row.ours, row.baseline, row.ratio, row.target, VERDICT[row.met]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
