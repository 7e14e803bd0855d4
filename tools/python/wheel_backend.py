# SPDX-License-Identifier: GPL-2.0-only
"""Builds the module for pip, through the hooks of PEP 517 and PEP 660.

setuptools would have to be downloaded for each build, and would leave its
folders in the checkout. A wheel of plain Python is only a zip file.
"""

import base64
import hashlib
import io
import re
import shutil
import tarfile
import zipfile
from pathlib import Path
from typing import Dict

NAME = "leds_apa102"
HERE = Path(__file__).resolve().parent
TOP = HERE.parents[1]
VERSION, = re.findall(r'(?m)^PACKAGE_VERSION="(.*)"',
                      (TOP / "dkms.conf").read_text())
SOURCES = [*sorted((HERE / NAME).glob("*.py")), HERE / NAME / "py.typed"]

METADATA = f"""Metadata-Version: 2.1
Name: leds-apa102
Version: {VERSION}
Summary: APA102, SK9822 and HD108 LED chains on the leds-apa102 driver
License: GPL-2.0-only
Requires-Python: >=3.9
""".encode()
WHEEL = b"""Wheel-Version: 1.0
Generator: leds-apa102
Root-Is-Purelib: true
Tag: py3-none-any
"""

# Importing this file has left bytecode in the checkout, root's after sudo.
shutil.rmtree(HERE / "__pycache__", ignore_errors=True)


def _write_wheel(folder: str, files: Dict[str, bytes]) -> str:
    info = f"{NAME}-{VERSION}.dist-info"
    files = {**files, f"{info}/METADATA": METADATA, f"{info}/WHEEL": WHEEL,
             f"{info}/LICENSE": (TOP / "LICENSE").read_bytes()}
    record = ""
    for path, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest())
        record += f"{path},sha256={digest.decode().rstrip('=')},{len(data)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    name = f"{NAME}-{VERSION}-py3-none-any.whl"
    with zipfile.ZipFile(Path(folder, name), "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    return _write_wheel(wheel_directory, {
        f"{NAME}/{path.name}": path.read_bytes() for path in SOURCES})


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: object = None) -> str:
    return _write_wheel(wheel_directory, {f"{NAME}.pth": bytes(HERE) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem = f"{NAME}-{VERSION}"
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as tar:
        for path in (*SOURCES, HERE / "wheel_backend.py", TOP / "LICENSE",
                     TOP / "dkms.conf", TOP / "pyproject.toml"):
            tar.add(path, f"{stem}/{path.relative_to(TOP)}")
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(METADATA)
        tar.addfile(entry, io.BytesIO(METADATA))
    return f"{stem}.tar.gz"
