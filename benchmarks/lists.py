"""Time a row of a parts list, and the start of `lumped run`: `python -m benchmarks.lists [TABLE]`.

With no table, it makes one like a jobbing shop's: bars, balls, plates and blocks, of several alloys, in several media.
"""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

ROWS = 300
ONE_CASE = """[[case]]
material = "4140"
shape = { kind = "cylinder", diameter = "25 mm" }
initial = "850 °C"
stage = [{ medium = "oil-fast", until = { core = "150 °C" } }]
"""


def processor_time(*arguments: object) -> float:
    """Run Python with these arguments, and return the seconds of processor time that it used."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, *map(str, arguments)], **quiet)  # type: ignore[call-overload]
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) > 1:
        raise RuntimeError(f"{arguments} failed")
    return usage.ru_utime + usage.ru_stime


def mixed_list() -> list[str]:
    """Return the lines of a random parts list in CSV."""
    generator = random.Random(0)
    lines = [
        "material,shape,diameter (mm),thickness (mm),width (mm),height (mm),length (mm),initial (C),medium,target (C)"
    ]
    for _ in range(ROWS):
        size = generator.randint(10, 90)
        other = generator.randint(20, 120)
        length = generator.randint(50, 400)
        bar = f"cylinder,{size},,,,{length}"
        block = f"block,,,{other},{size},{length}"
        part = generator.choice([bar, bar, bar, block, f"sphere,{size},,,,", f"plate,,{size},,,"])
        material = generator.choice(["4140", "4340", "1045", "52100", "304", "inconel-718", "ti-6al-4v"])
        lines.append(
            f"{material},{part},850,{generator.choice(['oil-fast', 'oil', 'polymer', 'water', 'nitrogen-10bar'])},150"
        )
    return lines


def main() -> None:
    lines = Path(sys.argv[1]).read_text("utf-8").splitlines() if sys.argv[1:] else mixed_list()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["LUMPED_DB"] = str(folder / "library.db")
        (folder / "study.toml").write_text(ONE_CASE, "utf-8")
        commands = [("-m", "lumped", "run", folder / "study.toml"), ("-c", "import numpy, numba, sqlalchemy")]
        run, imports = map(
            min, zip(*([processor_time(*command) for command in commands] for _ in range(5)), strict=True)
        )
        print(f"lumped run, one case: {run:.2f} s, {run / imports:.1f}× importing NumPy, Numba and SQLAlchemy")

        def batch(rows: int, *flags: str) -> float:
            (folder / "list.csv").write_text("\n".join(lines[: rows + 1]), "utf-8")
            return processor_time("-m", "lumped", "batch", folder / "list.csv", "-o", folder / "out.csv", *flags)

        for title, flags in (("with timers and hardness", ()), ("times only", ("--times-only",))):
            each = (batch(len(lines), *flags) - batch(1, *flags)) / (len(lines) - 2)
            print(f"A row of {len(lines) - 1:,}, {title}: {1000 * each:.1f} ms")


if __name__ == "__main__":
    main()
