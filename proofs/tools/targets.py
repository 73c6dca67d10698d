"""The rule sets that have proofs, as the `targets` files list them."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

PROOFS = Path(__file__).resolve().parent.parent
ROOT = PROOFS.parent
BUILD = ROOT / "target" / "proofs"


class Failure(Exception):
    """Something is wrong, and the message says what."""


@dataclass(frozen=True)
class Target:
    """A rule set, such as v2/fun, with the folders of source files that are compiled for it."""

    name: str
    family: str
    folders: tuple
    # For `cert export`.
    flags: tuple

    @property
    def library(self):
        version, calculus = self.name.split("/")
        return f"{calculus.replace('-', '_')}_{version}"

    @property
    def build_folder(self):
        return BUILD / self.library


def shown(path):
    return path.relative_to(ROOT)


def lines_of(path):
    """The numbered lines that hold more than a comment."""
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if content := line.split("#")[0].strip():
            yield number, content


def read_targets():
    targets = {}
    for listing in sorted(PROOFS.glob("*/targets")):
        for number, line in lines_of(listing):
            place = f"{shown(listing)}:{number}"
            parts = re.fullmatch(r"(v\d+/[\w-]+):(.*)", line)
            if not parts:
                raise Failure(f"{place}: expected a line such as `v2/fun: shared cbn`")
            if parts[1] in targets:
                raise Failure(f"{place}: {parts[1]} is listed twice")
            flags = tuple(word for word in parts[2].split() if word.startswith("--"))
            folders = tuple((listing.parent / word).resolve() for word in parts[2].split() if word not in flags)
            targets[parts[1]] = Target(parts[1], listing.parent.name, folders, flags)
    return targets


def chosen(targets, requests):
    """Each target that is asked for, with the files that are asked for. No files means all."""
    if not requests:
        return [(target, []) for target in targets.values()]
    wanted = []
    for request in requests:
        name, _, files = request.partition(":")
        matching = [target for target in targets.values() if name in (target.name, target.family)]
        if not matching:
            raise Failure(f"no `targets` file lists {name}: there are {', '.join(targets)}")
        wanted += [(target, files.split(",") if files else []) for target in matching]
    return wanted


def run(command, **options):
    """The output of a command that must succeed."""
    try:
        done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    except OSError as error:
        raise Failure(f"cannot run {command[0]}: {error.strerror}") from None
    if done.returncode != 0:
        raise Failure(f"`{' '.join(map(str, command))}` failed:\n{done.stdout}{done.stderr}")
    return done.stdout
