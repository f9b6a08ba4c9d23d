"""Tell `make` at once when the pins of requirements.txt have no wheels for this Python. It must parse on old ones."""

import platform
import sys

SYSTEMS = [("Linux", "x86_64"), ("Linux", "aarch64"), ("Darwin", "arm64")]
version, system = tuple(sys.version_info[:2]), (platform.system(), platform.machine())

if not (3, 11) <= version <= (3, 14) or system not in SYSTEMS:
    sys.exit(
        "make needs Python 3.11 to 3.14 on Linux (x86-64 or ARM) or on an Apple-silicon Mac, "
        + " ".join(["not Python", ".".join(map(str, version)), "on", system[0], system[1] + "."])
        + " Name another with make PYTHON=python3.13, or use conda env create -f environment.yml."
    )
