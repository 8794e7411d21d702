import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import pytest

from scenarios.errors import InputError
from tests.workbench import documents_in
from ullage.workspace.access import User
from ullage.workspace.colors import slots
from ullage.workspace.database import SCHEMA_VERSION, Workspace
from ullage.workspace.documents import ConflictError

HALF_A_WRITE = """
import sqlite3, sys
db = sqlite3.connect(sys.argv[1], isolation_level=None)
db.execute("PRAGMA cache_size = 1")
db.execute("BEGIN IMMEDIATE")
db.execute("UPDATE documents SET body = ?", ("x" * 3_000_000,))
print("written, not committed", flush=True)
sys.stdin.read()
"""


def test_a_write_must_name_the_version_that_it_replaces(tmp_path):
    documents = documents_in(tmp_path)
    first = documents.put("game", "g", {"round": 1})
    second = documents.put("game", "g", {"round": 2}, first.version)
    for stale in (None, first.version):
        with pytest.raises(ConflictError):
            documents.put("game", "g", {"round": 0}, stale)
    assert documents_in(tmp_path).get("game", "g") == second


def test_a_name_that_was_deleted_and_taken_again_is_not_the_old_document(tmp_path):
    documents = documents_in(tmp_path)
    old = documents.put("game", "g", 1)
    documents.delete("game", "g", old.version)
    with pytest.raises(ConflictError, match="deleted"):
        documents.put("game", "g", 2, old.version)
    documents.put("game", "g", 3)
    with pytest.raises(ConflictError, match="changed"):
        documents.delete("game", "g", old.version)


def test_writers_at_once_lose_no_update(tmp_path):
    documents_in(tmp_path).put("count", "n", 0)

    def add_one(_):
        documents = documents_in(tmp_path)
        while True:
            with suppress(ConflictError):
                seen = documents.get("count", "n")
                return documents.put("count", "n", seen.body + 1, seen.version)

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(add_one, range(20)))
    assert documents_in(tmp_path).get("count", "n").body == 20


def test_a_kill_in_mid_write_leaves_the_old_document(tmp_path):
    kept = documents_in(tmp_path).put("plan", "p", {"cost": 1})
    path = Workspace(tmp_path).path
    command = [sys.executable, "-c", HALF_A_WRITE, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        assert path.stat().st_size > 1_000_000
        writer.kill()
    assert documents_in(tmp_path).get("plan", "p") == kept


def test_a_newer_or_damaged_workspace_is_refused_by_name(tmp_path):
    path = Workspace(tmp_path).path
    with closing(sqlite3.connect(path)) as db:
        db.execute(f"PRAGMA user_version = {SCHEMA_VERSION + 1}")
    with pytest.raises(InputError, match="upgrade Ullage"):
        Workspace(tmp_path)
    path.write_text("not a database" * 100)
    with pytest.raises(InputError, match=r"workspace\.sqlite: the workspace cannot be used"):
        Workspace(tmp_path)
    with pytest.raises(InputError, match="cannot be a workspace"):
        Workspace(path)


def test_users_see_their_own_work_and_instructors_see_games(tmp_path):
    ann, bob = (documents_in(tmp_path, User(name)) for name in ("ann", "bob"))
    ida = documents_in(tmp_path, User("ida", is_instructor=True))
    for kind in ("game", "scenario"):
        ann.put(kind, "mine", "Ann's")
        assert (bob.get(kind, "mine"), bob.of_kind(kind), bob.names(kind)) == (None, [], [])
    bob.put("game", "mine", "Bob's")
    ida.put("exercise", "e", "Ida's")
    assert [(d.owner, d.body) for d in ida.of_everyone("game")] == [
        ("ann", "Ann's"),
        ("bob", "Bob's"),
    ]
    assert [d.body for d in bob.of_everyone("exercise")] == ["Ida's"]
    for documents, kind in ((bob, "game"), (ida, "scenario")):
        with pytest.raises(InputError, match="may not see"):
            documents.of_everyone(kind)


def test_a_plan_keeps_its_color_and_no_two_in_a_result_share_one(tmp_path):
    documents = documents_in(tmp_path)
    first = slots(documents, ["milp", "rule"])
    assert slots(documents, ["mine", "rule"]) == {"rule": first["rule"], "mine": 2}
    for number in range(20):
        together = slots(documents, [f"plan {number}", f"plan {number // 2}", "milp"])
        assert len(set(together.values())) == len(together)
