"""The package as users get it: outside the checkout, with nothing but the standard library."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PROGRAM = """
import importlib.util, pathlib, assignq
assert importlib.util.find_spec("numpy") is None
assert pathlib.Path(assignq.__file__).with_name("py.typed").exists()
print(assignq.Client().solve([[4, 1], [2, 3]]).value, assignq.linear_sum_assignment([[4, 1], [2, float("inf")]]))
"""


def run(folder: Path, *command: object) -> None:
    subprocess.run([str(word) for word in command], cwd=folder, check=True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_package_solves_a_problem(server: dict[str, str], tmp_path: Path, source: str) -> None:
    clone, site = tmp_path / "clone", tmp_path / "site"
    shutil.copytree(Path(__file__).parent.parent, clone / "python", ignore=shutil.ignore_patterns(".*", "build"))
    pip, offline = [sys.executable, "-m", "pip", "-q"], ["--no-index", "--no-build-isolation", "--no-cache-dir"]
    if source == "wheel":
        run(tmp_path, *pip, "wheel", *offline, clone / "python")
        [package] = tmp_path.glob("assignq-*.whl")
    else:
        for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Copy the package"]):
            run(clone, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", *step)
        package = f"git+{clone.as_uri()}#subdirectory=python"
    run(tmp_path, *pip, "install", *offline, "--target", site, package)
    printed = subprocess.check_output([sys.executable, "-S", "-c", PROGRAM], cwd=site, env=server, text=True)
    assert printed == "2 ([0, 1], [1, 0])\n"
