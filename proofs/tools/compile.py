"""Runs coqc on the files that have changed, several at a time."""

import subprocess
import time
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

from .targets import BUILD, Failure


def all_of(files, jobs, timeout):
    """Compiles each file after those that it requires. A failure stops only the files that need it."""
    waiting = [file for file in files if not is_current(file)]
    unfinished = set(waiting)
    running, failed = {}, []
    with ThreadPoolExecutor(jobs) as pool:
        while True:
            for file in [it for it in waiting if unfinished.isdisjoint(it.requires)]:
                waiting.remove(file)
                running[pool.submit(compile_file, file, timeout)] = file
            if not running:
                break
            for job in wait(running, return_when=FIRST_COMPLETED).done:
                file = running.pop(job)
                if job.result():
                    unfinished.remove(file)
                else:
                    failed.append(f"{file.origin} for {file.target.name}")
    if failed:
        raise Failure(f"Coq refused {', '.join(failed)}")


def stamp(file):
    return file.path.with_suffix(".stamp")


def output_of(file):
    return file.path.with_suffix(".out").read_text(encoding="utf-8")


def is_current(file):
    is_compiled = stamp(file).is_file() and file.path.with_suffix(".vo").is_file()
    return is_compiled and stamp(file).read_text() == file.fingerprint


def load_path(file):
    """Only the file's own target is visible by short names."""
    flags = []
    for folder in sorted(BUILD.iterdir()):
        is_own = folder == file.target.build_folder
        if folder.is_dir():
            flags += ["-R" if is_own else "-Q", folder.name, f"Cert.{folder.name}"]
    return flags


def compile_file(file, timeout):
    stamp(file).unlink(missing_ok=True)
    file.path.write_text(file.text, encoding="utf-8")
    relative = file.path.relative_to(BUILD)
    command = ["coqc", "-q", "-noglob", *load_path(file), relative]
    start = time.monotonic()
    try:
        done = subprocess.run(command, cwd=BUILD, capture_output=True, encoding="utf-8", timeout=timeout)
    except subprocess.TimeoutExpired:
        print(f"{file.origin}: Coq took more than {timeout} s", flush=True)
        return False
    except FileNotFoundError:
        raise Failure("cannot run coqc: install Coq 8.16, as with `apt install coq`") from None
    file.path.with_suffix(".out").write_text(done.stdout, encoding="utf-8")
    is_audit = file.name == "Assumptions"
    output = ("" if is_audit else done.stdout) + done.stderr.replace(f"./{relative}", file.origin)
    print(f"{time.monotonic() - start:6.1f} s  {file.module}\n{output}", end="", flush=True)
    if done.returncode == 0:
        stamp(file).write_text(file.fingerprint)
    return done.returncode == 0
