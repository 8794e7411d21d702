"""`python -m benchmarks.hardening [EXAMPLE ...]`: each example's plan against its hardened one."""

import argparse

import ullage
from scenarios.examples import examples
from ullage.results import PlanResult
from ullage.views.parts import number

COLUMNS = ("Example", "Planned", "Mean", "CVaR", "CVaR's excess over the nominal planned cost")


def _row(name: str, seconds: float, runs: int) -> list[str]:
    if not ullage.load(name).causes():
        return [f"`{name}`", number(ullage.plan(name).cost), "", "", "nothing is random"]
    result = ullage.harden(name, risk="cvar95", time_limit=seconds, runs=runs).result
    before: PlanResult = result.plans[0]
    improved = result.hardening is not None and result.hardening.improved
    pair = [before, result.plans[-1]] if improved else [before]
    figures = [(plan.planned_cost, plan.cost.mean, plan.cost.cvar95) for plan in pair]
    cells = [" → ".join(map(number, column)) for column in zip(*figures, strict=True)]
    if not improved:
        return [f"`{name}`", *cells, "nothing provably better"]
    cut = (before.cost.cvar95 - pair[1].cost.cvar95) / (before.cost.cvar95 - before.planned_cost)
    return [f"`{name}`", *cells, f"cut by {cut:.0%}"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.hardening")
    parser.add_argument("names", nargs="*", metavar="EXAMPLE")
    parser.add_argument("--time-limit", type=float, default=60.0)
    parser.add_argument("--runs", type=int, default=400)
    options = parser.parse_args()
    print(f"| {' | '.join(COLUMNS)} |\n{'| --- ' * len(COLUMNS)}|")
    for name in options.names or examples():
        print(f"| {' | '.join(_row(name, options.time_limit, options.runs))} |", flush=True)


if __name__ == "__main__":
    main()
