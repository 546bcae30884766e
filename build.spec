# pyinstaller build.spec makes dist/PlantRel: `plantrel` opens the window with no console,
# and its twin `plantrel-console` runs the commands.
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT, WORK = Path(SPECPATH), Path(workpath)
sys.path.insert(0, str(ROOT))
from engine import __version__
from resources.packaging.contents import own_modules, unused_modules
from resources.packaging.icon import write_icon
from resources.packaging.notices import notices

USED_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)|imageformats/(lib)?q(svg|jpeg|ico)\."
    r"|iconengines/|platforminputcontexts/lib(compose|ibus)|libqxdgdesktopportal"
    r"|wayland-(shell-integration/libxdg|decoration-client/)"
)
FONTS = Path("/usr/share/fonts")


def own_files():
    folders = (one for one in (ROOT / "resources").iterdir() if one.name != "packaging")
    files = [(one, f"resources/{one.name}" if one.is_dir() else "resources") for one in folders]
    files.append((ROOT / "docs", "resources/docs"))
    if sys.platform == "linux":
        fonts = list(FONTS.rglob("NotoSansCJK-Regular.ttc"))[:1]
        if not fonts:
            print("WARNING: Noto Sans CJK is not installed, so this build has no Korean font.")
        files += [(font, "resources/fonts") for font in fonts]
    return [(str(source), folder) for source, folder in files]


def is_used(entry):
    name = entry[0].replace("\\", "/")
    if "PySide6" in name and "/plugins/" in name:
        return bool(USED_QT_PLUGINS.search(name))
    if name.endswith(".qm"):
        return name.endswith("qtbase_ko.qm")
    return not re.search(r"opengl32sw\.dll|pyqtgraph/(colors/maps|icons/peegee)", name)


def without_orphans(binaries):
    """Drops the shared libraries that only a dropped plugin needed."""
    from PyInstaller.depend.bindepend import get_imports

    def is_root(entry):
        name = entry[0].replace("\\", "/")
        shared = re.fullmatch(r"(PySide6/Qt/lib/)?lib[^/]*\.so[.\d]*|PySide6/Qt6\w+\.dll", name)
        return not shared or "libpython" in name

    by_name = {Path(entry[0]).name: entry for entry in binaries if entry[2] != "SYMLINK"}
    waiting = [entry for entry in binaries if entry[2] != "SYMLINK" and is_root(entry)]
    kept = set(waiting)
    while waiting:
        needed = (by_name.get(Path(name).name) for name, _path in get_imports(waiting.pop()[1]))
        found = set(filter(None, needed)) - kept
        kept |= found
        waiting += found
    return [entry for entry in binaries if entry in kept]


def strip_symbols(folder):
    """Python's own libraries only: `strip` can damage those that wheels have patched."""
    if shutil.which("strip"):
        files = [*folder.glob("libpython*"), *folder.glob("python3*/lib-dynload/*.so")]
        subprocess.run(["strip", "--strip-unneeded", *files], check=bool(files))


def windows_resources():
    if sys.platform != "win32":
        return {}
    from PyInstaller.utils.win32 import versioninfo as info

    icon = write_icon(WORK / "plantrel.ico")
    numbers = (*map(int, __version__.split(".")), 0)
    words = {"ProductName": "PlantRel", "FileDescription": "PlantRel"}
    words |= {"ProductVersion": __version__, "FileVersion": __version__}
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in words.items()])
    parts = [
        info.StringFileInfo([table]),
        info.VarFileInfo([info.VarStruct("Translation", [1033, 1200])]),
    ]
    version = info.VSVersionInfo(info.FixedFileInfo(filevers=numbers, prodvers=numbers), parts)
    return {"icon": str(icon), "version": version}


analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    datas=own_files(),
    hiddenimports=own_modules(),
    excludes=unused_modules(),
)
binaries = without_orphans(list(filter(is_used, analysis.binaries)))
shipped = {Path(entry[0]).name for entry in binaries}
datas = [
    entry
    for entry in filter(is_used, analysis.datas)
    if entry[2] != "SYMLINK" or Path(entry[1]).name in shipped
]
modules = [entry[0] for entry in analysis.pure]
licences = notices(modules, [entry[1] for entry in binaries + datas])
code = PYZ(analysis.pure)
options = {"exclude_binaries": True, "upx": False, **windows_resources()}
twins = [EXE(code, analysis.scripts, name="plantrel", console=False, **options)]
if sys.platform != "linux":
    twins.append(EXE(code, analysis.scripts, name="plantrel-console", console=True, **options))
folder = Path(COLLECT(*twins, binaries, datas, name="PlantRel", upx=False).name)
if sys.platform == "linux":  # where a program with a window has a console too
    (folder / "plantrel-console").symlink_to("plantrel")
    strip_symbols(folder / "_internal")
if "docx.parts" in modules:  # it opens parts/../templates
    (folder / "_internal" / "docx" / "parts").mkdir(parents=True, exist_ok=True)
(folder / "THIRD-PARTY-NOTICES.txt").write_text(licences, encoding="utf-8")
shutil.copy(ROOT / "resources" / "icons" / "plantrel.svg", folder)
