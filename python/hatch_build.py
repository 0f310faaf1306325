"""Builds the Go program into the wheel."""

import os
import platform
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BuildProgram(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        source = Path(self.root).parent
        go = shutil.which("go")
        if go is None or not (source / "go.mod").exists():
            raise RuntimeError("building routeproof needs Go and the whole repository; a wheel needs neither")
        self.scratch = tempfile.TemporaryDirectory()
        # An editable install runs from the source folder.
        folder = Path(self.root, "src/routeproof/bin") if version == "editable" else Path(self.scratch.name)
        program = folder / ("routeproof.exe" if os.name == "nt" else "routeproof")
        command = [go, "build", "-trimpath", "-ldflags=-s -w", "-o", str(program), "./cmd/routeproof"]
        subprocess.run(command, cwd=source, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
        if version != "editable":
            build_data["force_include"][str(program)] = f"routeproof/bin/{program.name}"
            build_data["force_include"][str(source / "LICENSE")] = "routeproof/LICENSE"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform_tag()}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()


def platform_tag() -> str:
    if platform.system() == "Darwin":  # Python may be universal, but the program is not.
        return f"macosx_12_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")
