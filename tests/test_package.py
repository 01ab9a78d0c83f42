"""What is shipped and promised: the wheel, the public names and the documented examples."""

import doctest
import importlib
import re
import shutil
import subprocess
import sys
import zipfile

import pytest
from helpers import ROOT

PACKAGES = ("clients", "engine", "games", "protocol")


def test_the_wheel_holds_every_file_and_runs_elsewhere(tmp_path):
    source = tmp_path / "source"
    shutil.copytree(
        ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "__pycache__", "*.egg-info")
    )
    build = [
        sys.executable,
        "-m",
        "build",
        "--wheel",
        "--no-isolation",
        "--outdir",
        tmp_path,
        source,
    ]
    subprocess.run(build, check=True, capture_output=True, cwd=tmp_path)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        shipped = {name for name in wheel.namelist() if name.startswith("plyground/")}
    files = (
        path for package in PACKAGES for path in (source / package).rglob("*") if path.is_file()
    )
    files = [path for path in files if path.name not in ("biome.json", "tsconfig.json")]
    assert shipped == {f"plyground/{path.relative_to(source).as_posix()}" for path in files}

    for name in ("engine.py", "games.py"):  # a bot author's own files must not get in the way
        (tmp_path / "site" / name).write_text("raise SystemExit(1)")
    code = "import plyground.engine, plyground.games as g; print(g.__file__, g.load_game('nim'))"
    shown = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path / "site", text=True)
    assert shown.startswith(str(tmp_path / "site"))


@pytest.mark.parametrize("package", ["clients", "engine", "games"])
def test_the_public_names_are_exactly_the_documented_ones(package):
    module = importlib.import_module(f"plyground.{package}")
    section = (ROOT / "docs" / "python.md").read_text().split(f"## plyground.{package}\n")[1]
    first_cells = re.findall(r"^\| (`.*?) \|", section.split("\n## ")[0], re.MULTILINE)
    documented = {name for cell in first_cells for name in re.findall(r"(?:^|, )`(\w+)", cell)}
    assert documented == set(module.__all__)
    assert all(hasattr(module, name) for name in documented)


@pytest.mark.parametrize("name", ["games.interface", "games.registry", "engine.players.api"])
def test_docstring_examples(name):
    failed, tried = doctest.testmod(importlib.import_module(f"plyground.{name}"))
    assert tried > failed == 0


@pytest.mark.parametrize("page", ["python.md", "puzzles.md"])
def test_the_examples_in_the_manual(page):
    failed, tried = doctest.testfile(str(ROOT / "docs" / page), module_relative=False)
    assert tried > failed == 0
