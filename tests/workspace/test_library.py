import os

import pytest

import ullage
from scenarios.errors import InputError
from scenarios.files import to_bytes
from tests.workbench import documents_in
from ullage.workspace.documents import ConflictError
from ullage.workspace.library import Library


@pytest.fixture
def library(tmp_path):
    return Library(documents_in(tmp_path), "tank-farm")


def test_a_variant_remembers_its_base_and_replaces_only_the_version_that_it_came_from(library):
    farm = library.opening.scenario.but(name="Mine")
    first = library.save(farm, library.opening)
    second = library.save(farm.but(description="Again"), first)
    assert (second.base, second.scenario.description) == ("example/tank-farm", "Again")
    for stale in (first, library.opening):
        with pytest.raises(ConflictError):
            library.save(farm, stale)


@pytest.mark.parametrize("ending", [".yaml", ".json", ".xlsx", ".zip"])
def test_an_upload_never_replaces_what_is_there(library, ending):
    farm = library.opening.scenario
    files = [(f"farm{ending}", to_bytes(farm, ending))]
    first, second = library.upload(files), library.upload(files)
    assert first.scenario == farm
    assert second.scenario == farm.but(name=f"{farm.name} (2)")


def test_an_upload_can_build_on_an_example_but_not_on_the_servers_files(library, tmp_path):
    private = tmp_path / "private.yaml"
    ullage.save(library.opening.scenario, private)
    assert library.upload([("mine.yaml", b"base: tank-farm")]).scenario.tank_farm
    with pytest.raises(InputError, match="only a bundled example"):
        library.upload([("mine.yaml", f"base: {private}".encode())])


def test_the_opened_file_is_read_again_when_it_changes(library, tmp_path):
    path = tmp_path / "farm.yaml"
    for changed, name in enumerate(("Before", "After"), 1):
        ullage.save(library.opening.scenario.but(name=name), path)
        os.utime(path, (changed, changed))
        assert Library(documents_in(tmp_path), str(path)).opening.scenario.name == name
