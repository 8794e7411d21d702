"""What used to abort the process inside the chart engine, so each runs in a process of its own."""

import json
import re
import subprocess
import sys

import pytest


def ullage(folder, *words, cap=None):
    resource = pytest.importorskip("resource")
    limit = cap and (lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap)))
    command = [sys.executable, "-m", "ullage", *(str(word).format(folder) for word in words)]
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=limit, check=False)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_under_a_memory_cap_a_report_has_a_histogram_and_a_plot_is_refused(tmp_path):
    report = ("simulate", "newsvendor", "--runs", 200, "--report", "{}/report.html")
    assert ullage(tmp_path, *report, cap=4 << 30).returncode == 0
    page = (tmp_path / "report.html").read_text("utf-8")
    bars = [float(height) for height in re.findall(r'<rect [^>]*height="([\d.]+)"', page)]
    # Half of the runs lose nothing and cost 100; the rest spread evenly up to 300.
    assert bars[0] == 100 and 0.7 < sum(bars[1:]) / bars[0] < 1.3
    assert "ulimit -v" in page and "Assumptions" in page

    (tmp_path / "past.csv").write_text("hours\n" + "\n".join(map(str, range(1, 40))))
    plot = ("fit", "{}/past.csv", "--column", "hours", "--plot", "{}/fit.png")
    refused = ullage(tmp_path, *plot, cap=4 << 30)
    assert refused.returncode == 2 and "ulimit -v" in refused.stderr


def test_a_name_that_svg_cannot_hold_is_drawn_with_a_stand_in(tmp_path):
    row = {"id": "bell\x07", "target": "gas.product.LPG.demand", "factor": 2}
    (tmp_path / "case.json").write_text(json.dumps({"base": "newsvendor", "disturbances": [row]}))
    done = ullage(tmp_path, "stress", "{}/case.json", "--runs", 3, "--report", "{}/report.html")
    assert done.returncode == 0
    assert "bell\ufffd</text>" in (tmp_path / "report.html").read_text("utf-8")
