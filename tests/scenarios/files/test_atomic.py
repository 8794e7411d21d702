"""A full disk or an interruption never damages what was there."""

import errno
import os
import stat

import pytest

from scenarios.errors import InputError
from scenarios.files import load_plan, load_scenario, save
from scenarios.files.atomic import write_bytes
from tests.files import refusal


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize(("target", "sound_writes"), [("a.xlsx", 0), ("a/", 2), ("new/", 2)])
@pytest.mark.parametrize(
    ("fault", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_write_changes_nothing(tmp_path, monkeypatch, target, sound_writes, fault, raised):
    for old in ("a.xlsx", "a/"):
        save(load_scenario("kinshasa"), f"{tmp_path}/{old}")
    before = contents(tmp_path)
    outcomes = iter([None] * sound_writes)

    def fsync(_):
        if next(outcomes, fault):
            raise fault

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(raised):
        save(load_scenario("tank-farm"), f"{tmp_path}/{target}")
    assert contents(tmp_path) == before


def test_a_file_keeps_its_mode_and_a_link_stays_a_link(tmp_path):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_bytes(link, b"new")
    assert (real.read_text(), stat.S_IMODE(real.stat().st_mode)) == ("new", 0o640)
    assert link.is_symlink()


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_bytes(pipe, b"plan")
        assert reader.read() == b"plan"
    assert pipe.is_fifo()


def test_standard_output_is_added_to(capfd):
    os.write(1, b"before ")
    write_bytes("/dev/stdout", b"plan")
    assert capfd.readouterr().out == "before plan"


def test_a_folder_loses_its_stale_tables_and_keeps_other_files(tmp_path):
    save(load_scenario("tank-farm"), tmp_path)
    (tmp_path / "disturbances.csv").rename(tmp_path / "Disturbances.CSV")
    others = [tmp_path / "invoices.csv", tmp_path / "notes.txt"]
    for path in others:
        path.write_text("mine")
    save(load_scenario("kinshasa"), tmp_path)
    assert load_scenario(tmp_path) == load_scenario("kinshasa")
    assert [path.read_text() for path in others] == ["mine", "mine"]


def test_files_that_only_look_like_stale_tables_are_not_removed(tmp_path):
    (tmp_path / "links.csv").write_text("mine")
    assert "holds links.csv" in refusal(save, load_scenario("kinshasa"), tmp_path)
    save(load_scenario("tank-farm"), f"{tmp_path}/farm/")
    plan = load_plan({"tank_farm": {"receipts": []}})
    assert "choose another folder" in refusal(save, plan, tmp_path / "farm")


@pytest.mark.parametrize(
    ("target", "message"), [("no/a.yaml", "its folder does not exist"), ("a.csv", "with / for a")]
)
def test_a_target_that_cannot_be_written(tmp_path, target, message):
    assert message in refusal(save, load_scenario("tank-farm"), tmp_path / target)
