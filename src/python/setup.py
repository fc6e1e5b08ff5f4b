"""What pyproject.toml cannot state. The wheel is for this platform if build_wheels.py has put the tool in."""

import platform
import sysconfig
from pathlib import Path

import setuptools

has_tool = Path("frggen", "tool").is_dir()

# Before version 77, setuptools refuses an SPDX expression and license-files in pyproject.toml, and knows only the
# plain field License.
license_field = "license_expression" if int(setuptools.__version__.split(".")[0]) >= 77 else "license"

# The tool needs no particular Python. Unlike Python on macOS, it is built for one processor.
tag = sysconfig.get_platform().replace("universal2", platform.machine())

setuptools.setup(
    # An older setuptools finds only files of this name, whatever pattern it is given.
    license_files=["LICENSE*"],
    entry_points={"console_scripts": ["frggen = _frggen_tool:main"]} if has_tool else {},
    options={"bdist_wheel": {"plat_name": tag}} if has_tool else {},
    **{license_field: "MIT"},
)
