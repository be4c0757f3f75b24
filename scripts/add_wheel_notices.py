"""Adds the licence notices of bundled libraries to an unpacked wheel, with License-File entries.

Usage: add_wheel_notices.py UNPACKED_WHEEL CONDA_PREFIX
"""

import json
import re
import shutil
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

HEADER_ONLY_PACKAGES = ("eigen", "libboost-headers", "nlohmann_json", "rapidjson")
README_HEADER = """\
These notices belong to the libraries in kerrball.libs/ and to those compiled into the module, not
to kerrball. libcsv is Debian's package, and pybind11 comes from PyPI. The others are conda-forge
packages, whose recipes name their source. The shared libraries were stripped, and auditwheel
changed their names and search paths.

"""

Package = dict[str, Any]


def find_owner(library: Path, packages: list[Package]) -> Package:
    """Returns the conda package of a library, to whose name auditwheel has added a hash."""
    path = "lib/" + re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)
    for package in packages:
        if path in package["files"]:
            return package
    sys.exit(f"{library.name} belongs to no conda package, so its licence is unknown")


def copy_notices(wheel: Path, prefix: Path, destination: Path) -> None:
    packages = [json.loads(path.read_text()) for path in prefix.glob("conda-meta/*.json")]
    libraries = [path for path in wheel.glob("kerrball.libs/*") if "libcsv" not in path.name]
    bundled = [find_owner(library, packages) for library in libraries]
    bundled += [package for package in packages if package["name"] in HEADER_ONLY_PACKAGES]
    summary = set()
    for package in bundled:
        source = Path(package["extracted_package_dir"], "info/licenses")
        shutil.copytree(source, destination / package["name"], dirs_exist_ok=True)
        summary.add("{name} {version} ({build}): {license}\n".format_map(package))

    # The statically linked C++ runtime.
    shutil.copytree(prefix / "share/licenses/libstdc++", destination / "libstdcxx")
    summary.add("libstdcxx: GPL-3.0-only WITH GCC-exception-3.1\n")

    (destination / "libcsv").mkdir()
    for notice in ("/usr/share/doc/libcsv3/copyright", "/usr/share/common-licenses/LGPL-2.1"):
        shutil.copy(notice, destination / "libcsv")
    summary.add("libcsv: LGPL-2.1-or-later\n")

    pybind11 = metadata.distribution("pybind11")
    (destination / "pybind11").mkdir()
    (destination / "pybind11/LICENSE").write_text(pybind11.read_text("licenses/LICENSE") or "")
    summary.add("pybind11: BSD-3-Clause\n")
    (destination / "README.txt").write_text(README_HEADER + "".join(sorted(summary)))


def declare_notices(dist_info: Path) -> None:
    """Lists the notices in METADATA. License-File is defined from metadata version 2.4."""
    directory = dist_info / "licenses"
    files = sorted(path.relative_to(directory) for path in directory.rglob("*") if path.is_file())
    header, description = (dist_info / "METADATA").read_text().split("\n\n", 1)
    header = re.sub(r"^Metadata-Version: 2\.[0-3]$", "Metadata-Version: 2.4", header, flags=re.M)
    entries = "".join(f"\nLicense-File: {file}" for file in files)
    (dist_info / "METADATA").write_text(f"{header}{entries}\n\n{description}")


def main() -> None:
    wheel, prefix = map(Path, sys.argv[1:])
    (dist_info,) = wheel.glob("*.dist-info")
    copy_notices(wheel, prefix, dist_info / "licenses")
    declare_notices(dist_info)


if __name__ == "__main__":
    main()
