"""Prints each dependency in pyproject.toml pinned to the lowest version that it allows, as constraints for pip."""

import tomllib
from pathlib import Path

from packaging.requirements import Requirement

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in map(Requirement, project["dependencies"] + project["optional-dependencies"]["ocr"]):
    (floor,) = (clause.version for clause in requirement.specifier if clause.operator in (">=", "~="))
    print(f"{requirement.name}=={floor}")
