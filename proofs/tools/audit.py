"""What makes a proof count: nothing assumed, no check switched off, and a kernel that names only what is proved."""

import re

from . import compile
from .sources import File, without_comments
from .targets import ROOT, Failure, lines_of, shown

TABLE = ROOT / "kernel" / "src" / "soundness.txt"
# `Variable` and `Hypothesis` are harmless in a section. Outside one, `Print Assumptions` finds them.
UNPROVED = re.compile(
    r"\b(Axioms?|Parameters?|Conjectures?|Admitted|Admit|admit|give_up|Load|Declare|bypass_check|native_compute"
    r"|Unset\s+(Guard|Positivity|Universe)\s+Checking|Set\s+Definitional\s+UIP)\b(?!')"
)
THEOREM = re.compile(r"\b(?:Theorem|Example)\s+([\w']+)")
CLOSED = "Closed under the global context"


def refuse_unproved(files):
    found = {}
    for file in files:
        for number, line in enumerate(without_comments(file.text).splitlines(), 1):
            if (word := UNPROVED.search(line)) and not is_generated(file):
                found[f"{file.origin}:{number}: `{word[0]}` is not allowed in a proof"] = None
    if found:
        raise Failure("\n".join(found) + "\n(--draft compiles unfinished proofs)")


def is_generated(file):
    """A rule or a sample's definition may have any name."""
    return not file.origin.startswith("proofs")


def closed_theorems(targets, files, jobs, timeout):
    """The theorems of each target's Theorems.v, once Coq has found that they rest on nothing."""
    proved, audits = {}, []
    for target in targets:
        proved[target] = []
        if "Theorems" not in files.names(target):
            continue
        theorems = files.get(target, "Theorems")
        proved[target] = THEOREM.findall(without_comments(theorems.text))
        uses = "".join(f"let _ := @{theorems.module}.{name} in\n" for name in proved[target])
        text = f"Require {theorems.module}.\nDefinition all :=\n{uses}tt.\nPrint Assumptions all.\n"
        audits.append(File(target, "Assumptions", text, theorems.origin, [theorems]))
    compile.all_of(audits, jobs, timeout)
    for file in audits:
        if (answer := compile.output_of(file).strip()) != CLOSED:
            raise Failure(f"{file.origin}: the theorems of {file.target.name} are not closed:\n{answer}")
    return proved


def hold_table(proved, targets):
    """The kernel names a rule set's theorem just if that was proved."""
    listed = set()
    for number, line in lines_of(TABLE):
        name, theorem = line.split()
        place = f"{shown(TABLE)}:{number}"
        if name not in targets:
            raise Failure(f"{place}: no `targets` file lists {name}")
        target = targets[name]
        listed.add(target)
        if theorem != safety(target):
            raise Failure(f"{place}: the theorem of {name} must be {safety(target)}")
        if target in proved and "safety" not in proved[target]:
            raise Failure(f"{place}: {theorem} is not proved")
    for target, theorems in proved.items():
        if "safety" in theorems and target not in listed:
            raise Failure(f"{target.name} is proved safe: add `{target.name} {safety(target)}` to {shown(TABLE)}")


def safety(target):
    return f"Cert.{target.library}.Theorems.safety"
