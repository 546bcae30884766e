"""`python -m resources.packaging.windows` packs dist/PlantRel as a zip and as an installer."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from engine import __version__
from resources.packaging.contents import ROOT
from resources.packaging.icon import write_icon


def write_zip(folder: Path) -> Path:
    stem = folder.with_name(f"PlantRel-{__version__}-windows-portable")
    return Path(shutil.make_archive(str(stem), "zip", folder.parent, folder.name))


def write_installer(folder: Path, version: str = __version__, more: Sequence[str] = ()) -> Path:
    """`more` are options for makensis."""
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if not (makensis := shutil.which("makensis") or shutil.which("makensis", path=usual)):
        raise SystemExit("makensis was not found. Install NSIS 3.")
    installer = folder.with_name(f"PlantRel-{version}-windows-setup.exe")
    size = sum(file.stat().st_size for file in folder.rglob("*"))
    with TemporaryDirectory() as scratch:
        names = {
            "VERSION": version,
            "PAYLOAD": folder.resolve() / "*",
            "KILOBYTES": size // 1024,
            "ICON": write_icon(Path(scratch, "plantrel.ico")),
            "INSTALLER": installer.resolve(),
        }
        defines = [f"-D{name}={value}" for name, value in names.items()]
        script = Path(__file__).with_name("installer.nsi")
        subprocess.run(
            [makensis, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *more, *defines, script], check=True
        )
    return installer


if __name__ == "__main__":
    built = ROOT / "dist" / "PlantRel"
    if not (built / "plantrel.exe").is_file():
        raise SystemExit(
            "There is no Windows build in dist. Run pyinstaller build.spec on Windows."
        )
    print(write_zip(built), write_installer(built), sep="\n")
