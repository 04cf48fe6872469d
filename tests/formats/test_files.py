"""Writing never costs the user a file, and a fault ends in one line."""

import io
import signal
import subprocess
import sys
from pathlib import Path

import pypdf
import pytest
import xlsxwriter

from lumped import InputError, read_study
from lumped.about import DATA_FOLDER
from lumped.formats import files
from lumped.formats.tables import Column, read_table
from lumped.model.measures import LENGTH

POSIX = pytest.mark.skipif(sys.platform == "win32", reason="modes, links and signals are POSIX's")
COMMAND = [sys.executable, "-m", "lumped"]


@POSIX
def test_a_replaced_file_keeps_its_mode_and_its_link(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.write_bytes(b"old")
    real.chmod(0o640)
    link.symlink_to(real)
    files.write_atomically(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (True, b"new", 0o640)


def test_a_read_only_file_is_refused_before_the_work_and_after_it(tmp_path):
    path = tmp_path / "signed.pdf"
    path.write_bytes(b"signed")
    path.chmod(0o444)
    for attempt in (files.require_writable, lambda path: files.write_atomically(path, b"new")):
        with pytest.raises(InputError, match="read-only"):
            attempt(path)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"signed", [path])


def test_a_librarys_template_never_overwrites(command, tmp_path):
    (tmp_path / "mine.csv").write_text("my work")
    assert command("library", "export", "media", tmp_path / "mine.csv", "--template")[0] == 2
    assert (tmp_path / "mine.csv").read_text() == "my work"


def test_a_report_over_the_limit_of_a_file_reopens(tmp_path, monkeypatch, built_in):
    example = DATA_FOLDER / "examples" / "shaft.toml"
    study = read_study(example, built_in)
    report = pypdf.PdfWriter()
    report.add_attachment("inputs.toml", example.read_bytes())
    report.write(tmp_path / "long.pdf")
    monkeypatch.setattr(files, "LARGEST_FILE", 100)
    assert read_study(tmp_path / "long.pdf", built_in) == study


@pytest.mark.parametrize("value", ["", 7])
def test_an_array_formula_with_no_stored_result_is_an_error_in_each_of_its_cells(value):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["name", "a", "b"])
        sheet.write("B1", "length (m)")
        sheet.write_array_formula("B2:B3", "{=ROW(A1:A2)}", None, value)
    rows = read_table(data.getvalue(), "w.xlsx", [Column("name", required=True), Column("length", LENGTH)]).rows
    if value:
        assert rows[0].value("length") == 7
        return
    for row in rows:
        with pytest.raises(InputError, match="formula with no result"):
            row.value("length")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_on_standard_output_is_one_line():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, "--version"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "The answer could not be written: No space left on device.\n")


STUCK = """
import sys, time
from lumped.cli import main
from lumped.report.planning import parts_list
parts_list.planned = lambda *_, **__: (print("solving", flush=True), time.sleep(600))
main()
"""


@POSIX
def test_an_interrupted_batch_does_not_wait_for_the_rows_in_hand(tmp_path):
    (tmp_path / "parts.csv").write_text(
        "material,shape,diameter (mm),initial (C),medium,target (C)\n4140,ball,9,850,oil,99"
    )
    command = [sys.executable, "-c", STUCK, "batch", tmp_path / "parts.csv", "-o", tmp_path / "out.csv"]
    heeding = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.default_int_handler)}  # a runner may ignore it
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **heeding) as batch:
        try:
            assert batch.stdout.readline() == "solving\n"
            batch.send_signal(signal.SIGINT)
            assert (batch.wait(30), batch.stderr.read().splitlines()[-1]) == (130, "Stopped.")
        finally:
            batch.kill()
    assert not (tmp_path / "out.csv").exists()
