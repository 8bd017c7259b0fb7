#!/usr/bin/env python3
"""Measures rfaudit beside pdftotext and pdfplumber on a folder of PDFs. docs/speed.md gives the method.

Needs Linux, GNU time, poppler-utils and, for the `pdfplumber` measure, that Python package.
"""

import argparse
import itertools
import os
import shutil
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import reports

MEASURES = ["pdftotext", "cliffs", "pdfplumber", "jobs", "memory", "million", "start", "growth"]
FILES_PER_FILING = 10
CLIFFS = 5
# Exit codes. A generated report that stayed unread would look fast.
AUDITED = (0, 1)
EXTRACT_TABLES = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_tables()
"""


@dataclass
class Cost:
    cpu: float
    wall: float


def start(command):
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def cost(command, exits=range(4)):
    """CPU is user and system time, with that of every child that the command waited for."""
    began = time.perf_counter()
    process = start(command)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in exits:
        sys.exit(f"{command[0]} ended with {process.returncode}")
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - began)


def pdftotext_cpu(pdf):
    return cost(["pdftotext", "-layout", pdf, "-"]).cpu


def peak_mib(command):
    """The peak resident memory of a command that is one process."""
    run = subprocess.run(["time", "-f", "%M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return int(run.stderr.split()[-1]) / 1024


def peak_mib_with_workers(command):
    """The peaks of a process and its children, added up."""
    process, peaks = start(command), {}
    while process.poll() is None:
        try:
            lists = Path(f"/proc/{process.pid}/task").glob("*/children")
            for pid in [str(process.pid), *(pid for children in lists for pid in children.read_text().split())]:
                peaks[pid] = int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0])
        except (OSError, IndexError):
            pass  # It has just ended.
        time.sleep(0.01)
    return sum(peaks.values()) / 1024


def fill_archive(folder, pdfs, numbers):
    """A folder for each filing. A comment after the end of each copy makes its content distinct."""
    for number, content in zip(numbers, itertools.cycle([pdf.read_bytes() for pdf in pdfs])):
        filing = folder / f"2ZZZZ-{number // FILES_PER_FILING}"
        filing.mkdir(parents=True, exist_ok=True)
        (filing / f"{number}.pdf").write_bytes(content + b"\n%% copy %d\n" % number)
    os.sync()
    return folder


def show(name, figure, detail=""):
    print(f"{name:<44}{figure:>10}   {detail}", flush=True)


def show_ratio(name, above, below, unit):
    show(name, f"{above / below:.2f}", f"{above:.3g} {unit} against {below:.3g} {unit}")


class Benchmark:
    def __init__(self, options, scratch):
        self.options, self.scratch = options, scratch
        self.database = scratch / "audit.sqlite"
        self.pdfs = sorted(path for path in options.folder.rglob("*") if path.suffix.lower() == ".pdf")
        if not self.pdfs:
            sys.exit(f"{options.folder} holds no PDF")

    def median(self, measure, runs=None):
        costs = [measure() for _ in range(runs or self.options.runs)]
        return Cost(statistics.median(c.cpu for c in costs), statistics.median(c.wall for c in costs))

    def check(self, *arguments):
        return [self.options.rfaudit, "check", "--format", "json", *arguments]

    def into_new_database(self, *arguments):
        self.database.unlink(missing_ok=True)
        return self.check("--db", self.database, *arguments)

    def require_distinct_results(self, files):
        """A run that fails or skips files would look fast."""
        with closing(sqlite3.connect(self.database)) as database:
            distinct, failed = database.execute(
                "SELECT count(DISTINCT sha256), total(status = 'failed') FROM documents"
            ).fetchone()
        if distinct != files or failed:
            print(f"warning: of {files} files, {distinct} were distinct and {failed:.0f} failed", file=sys.stderr)

    def in_turns(self, *measures):
        """The median of each measure. They take turns, so that a change in the machine's load falls on all."""
        rounds = [[measure() for measure in measures] for _ in range(self.options.runs)]
        return map(statistics.median, zip(*rounds))

    @cached_property
    def many(self):
        return fill_archive(self.scratch / "many", self.pdfs, range(self.options.files))

    def pdftotext(self):
        theirs, default, without_ocr, with_database = self.in_turns(
            lambda: sum(map(pdftotext_cpu, self.pdfs)),
            lambda: cost(self.check(*self.pdfs)).cpu,
            lambda: cost(self.check("--ocr", "never", *self.pdfs)).cpu,
            lambda: cost(self.into_new_database(*self.pdfs)).cpu,
        )
        self.require_distinct_results(len(self.pdfs))
        show_ratio("CPU over pdftotext -layout, default flags", default, theirs, "s")
        show_ratio("  with --ocr never", without_ocr, theirs, "s")
        show_ratio("  with --db", with_database, theirs, "s")

    def cliffs(self):
        costs = [(cost(self.check(pdf)).cpu, pdftotext_cpu(pdf), pdf) for pdf in self.pdfs]
        print("Files that cost the most beyond pdftotext -layout")
        for ours, theirs, pdf in sorted(costs, key=lambda row: row[1] - row[0])[:CLIFFS]:
            show_ratio(f"  {pdf.relative_to(self.options.folder)}", ours, theirs, "s")

    def pdfplumber(self):
        ours = self.median(lambda: cost(self.check(*self.pdfs))).cpu
        theirs = cost([sys.executable, "-c", EXTRACT_TABLES, *self.pdfs], exits=[0]).cpu
        show("CPU over pdfplumber's extract_tables", f"1/{theirs / ours:.0f}", f"{ours:.3f} s against {theirs:.1f} s")

    def jobs(self):
        def wall(jobs):
            return cost(self.into_new_database(self.many, "--jobs", jobs)).wall

        one, two = self.in_turns(lambda: wall("1"), lambda: wall("2"))
        self.require_distinct_results(self.options.files)
        show_ratio("Speed-up of two jobs over one", one, two, "s")

    def memory(self):
        # The smallest documents need the least room on disk, and hide the least growth behind their own peak.
        smallest = sorted(self.pdfs, key=lambda pdf: pdf.stat().st_size)[:3]
        folder, most, peaks = self.scratch / "memory", self.options.memory_files, []
        for numbers in (range(most // 10), range(most // 10, most)):
            fill_archive(folder, smallest, numbers)
            peaks.append(peak_mib_with_workers(self.into_new_database(folder, "--jobs", "2")))
            self.require_distinct_results(numbers.stop)
        shutil.rmtree(folder)
        few, many = peaks
        show_ratio(f"Peak memory at {most:,} files over {most // 10:,}", many, few, "MiB")

    def million(self):
        scale = 1e6 / self.options.files
        first = cost(self.into_new_database(self.many))
        self.require_distinct_results(self.options.files)
        cpu, wall = first.cpu * scale / 3600, first.wall * scale / 3600
        show("A million files: CPU", f"{cpu:.1f} h", f"{wall:.1f} h by the clock")
        show("  database", f"{self.database.stat().st_size * scale / 1e9:.1f} GB")

        def rerun(folder):
            return self.median(lambda: cost(self.check("--db", self.database, folder))).wall

        skipping = rerun(self.many) - rerun(tempfile.mkdtemp(dir=self.scratch))
        show("  a run that finds nothing changed", f"{skipping * scale:.0f} s", "with a warm cache")

    def write(self, name, content):
        (self.scratch / name).write_bytes(content)
        return self.scratch / name

    def start(self):
        for name, command in [
            ("Start-up: --version", [self.options.rfaudit, "--version"]),
            ("  a short exhibit as text", self.check(self.write("short.md", reports.markdown(rows=3)))),
            ("  a short exhibit as PDF", self.check(self.write("short.pdf", reports.pdf(rows=3)))),
        ]:
            show(name, f"{self.median(lambda: cost(command), 10 * self.options.runs).wall * 1000:.1f} ms")

    def growth(self):
        for name, report, size in [
            ("rows of text", reports.markdown, 100),
            ("rows of a PDF", reports.pdf, 100),
            ("pages of a PDF", lambda pages: reports.pdf(rows=5, sections=pages), 25),
        ]:
            commands = [self.check(self.write(f"report-{n}", report(n))) for n in (10 * size, size)]
            cpu = [self.median(lambda: cost(command, exits=AUDITED)).cpu for command in commands]
            show_ratio(f"Time at {10 * size:,} {name} over {size}", *cpu, "s")
            show_ratio("  memory", *map(peak_mib, commands), "MiB")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a folder of PDFs")
    parser.add_argument("--rfaudit", default=Path(__file__).parent.parent / "target/release/rfaudit")
    parser.add_argument("--only", nargs="+", choices=MEASURES, default=MEASURES)
    parser.add_argument("--runs", type=int, default=3, help="repeats of each timing, of which the median counts")
    parser.add_argument("--files", type=int, default=500, help="files for `jobs` and `million`")
    parser.add_argument("--memory-files", type=int, default=20_000, help="files in the larger run of `memory`")
    options = parser.parse_args()
    if not shutil.which(options.rfaudit):
        sys.exit(f"{options.rfaudit} is not there; run `cargo build --release`")
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(options, Path(scratch))
        megabytes = sum(pdf.stat().st_size for pdf in benchmark.pdfs) / 1e6
        machine = f"{os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}"
        if not shutil.which("tesseract"):
            print("warning: tesseract is not installed, so scans cost less than they would", file=sys.stderr)
        print(f"{len(benchmark.pdfs)} PDFs, {megabytes:.1f} MB; {machine}")
        for measure in options.only:
            getattr(benchmark, measure)()


if __name__ == "__main__":
    main()
