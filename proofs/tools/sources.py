"""The Coq files of each target: its generated rules, its written proofs and its exported samples."""

import hashlib
import re
from dataclasses import dataclass

from .targets import ROOT, Failure, Target, run, shown

RULES = ROOT / "kernel" / "rules"
INCLUDE = re.compile(r'^[ \t]*\(include "([^"]+)"\)', re.MULTILINE)
REQUIRE = re.compile(r"(?:\bFrom\s+([\w.]+)\s+)?\bRequire\s+(?:Import\s|Export\s)?(.*?)\.(?:\s|$)", re.DOTALL)


@dataclass(eq=False)
class File:
    target: Target
    name: str
    text: str
    # What errors call the file.
    origin: str
    requires: list

    def __post_init__(self):
        self.path = self.target.build_folder / f"{self.name}.v"
        self.module = f"Cert.{self.target.library}.{self.name}"
        inputs = [self.text] + [file.fingerprint for file in self.requires]
        self.fingerprint = hashlib.sha256("\0".join(inputs).encode()).hexdigest()


def without_comments(text):
    """The text with its comments and strings blanked, and its lines in place."""
    kept, depth, in_string = [], 0, False
    for piece in re.split(r'(\(\*|\*\)|")', text):
        was_code = depth == 0 and not in_string
        if piece == '"':
            in_string = not in_string
        elif piece == "(*" and not in_string:
            depth += 1
        elif piece == "*)" and not in_string and depth > 0:
            depth -= 1
        is_code = was_code and depth == 0 and not in_string
        kept.append(piece if is_code else " " + "\n" * piece.count("\n"))
    return "".join(kept)


def expanded(name, included):
    """A rule file with its includes in place, so that the rules are those on disk, not those in the binary."""
    if name in included:
        return ""
    included.add(name)
    path = RULES / f"{name}.rules"
    if not path.is_file():
        raise Failure(f"there is no rule file {shown(path)}")
    return INCLUDE.sub(lambda form: expanded(form[1], included), path.read_text(encoding="utf-8"))


class Files:
    """Makes each file when it is first asked for, after those that it requires."""

    def __init__(self, targets, exporter, checker):
        self.by_library = {target.library: target for target in targets.values()}
        self.exporter = exporter
        self.checker = checker
        self.made = {}
        self.in_progress = set()

    def needed(self):
        return list(self.made.values())

    def names(self, target):
        return ["Rules", *self.paths(target)]

    def paths(self, target):
        """The proofs and the sample programs. A program's name begins with `Sample`."""
        paths = {}
        for folder in target.folders:
            if not folder.is_dir():
                raise Failure(f"{target.name} lists the folder {shown(folder)}, which does not exist")
            for path in sorted({*folder.glob("*.v"), *folder.glob("Sample*")}):
                if path.stem in paths or path.stem == "Rules":
                    raise Failure(f"{shown(path)}: {target.name} already has a module {path.stem}")
                paths[path.stem] = path
        return paths

    def remove_stale(self, target):
        """Coq must not find what was compiled from a file that is gone."""
        current = {*self.names(target), "Assumptions"}
        for compiled in target.build_folder.glob("*.vo"):
            if compiled.stem not in current:
                compiled.unlink()

    def get(self, target, name):
        key = (target, name)
        if key not in self.made:
            if key in self.in_progress:
                raise Failure(f"{name} of {target.name} requires itself")
            self.in_progress.add(key)
            text, origin = self.read(target, name)
            self.made[key] = File(target, name, text, origin, list(self.required(target, text)))
        return self.made[key]

    def read(self, target, name):
        target.build_folder.mkdir(parents=True, exist_ok=True)
        rules = target.build_folder / "expanded.rules"
        generated = str(shown(target.build_folder / f"{name}.v"))
        if name == "Rules":
            self.remove_stale(target)
            rules.write_text(expanded(target.name, set()), encoding="utf-8")
            return run([self.exporter, "export", "--coq", "--rules", rules, *target.flags]), generated
        path = self.paths(target).get(name)
        if path is None:
            raise Failure(f"{target.name} has no file {name}.v")
        if path.suffix == ".v":
            return path.read_text(encoding="utf-8"), str(shown(path))
        self.get(target, "Rules")
        certificate = f"{name}.cert"
        command, flag = ("check", "-o") if target.name.startswith("v1/") else ("run", "--cert")
        run([self.checker, command, shown(path), flag, target.build_folder / certificate], cwd=ROOT)
        export = [self.exporter, "export", "--coq", certificate, "--rules", rules.name, "--import", "Rules"]
        return run(export, cwd=target.build_folder), generated

    def required(self, target, text):
        """A file names those of its own target simply, and others as Cert.fun_v1.Rules."""
        own = self.names(target)
        for root, names in REQUIRE.findall(without_comments(text)):
            for name in names.split():
                match f"{root}.{name}".lstrip(".").split("."):
                    case ["Cert", library, file] if library in self.by_library:
                        yield self.get(self.by_library[library], file)
                    case ["Cert", library, _]:
                        raise Failure(f"{target.name} requires Cert.{library}, which no `targets` file lists")
                    case [file] if file in own:
                        yield self.get(target, file)
