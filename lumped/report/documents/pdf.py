"""Write a study as a PDF: its full report, or its operator sheet."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from lumped.formats.compare.study import study_text
from lumped.formats.toml.text import ATTACHMENT
from lumped.model.case import FailedCase
from lumped.model.measures import HEAT_TRANSFER, TEMPERATURE, TIME
from lumped.model.result import Result
from lumped.model.warning_codes import SEVERITIES
from lumped.report import words
from lumped.report.blocks import (
    Block,
    Bullets,
    Cell,
    Conclusion,
    Facts,
    Heading,
    Paragraph,
    Picture,
    SideBySide,
    Step,
    Table,
)
from lumped.report.calculator.answers import key_values
from lumped.report.compare import answers, comparison, inputs
from lumped.report.compare.full_steps import calculation_steps, method_words
from lumped.report.compare.plant_rows import THROUGHPUT_NOTE, tank_rows, throughput_rows
from lumped.report.compare.readings import reading_blocks
from lumped.report.compare.rows import Row
from lumped.report.compare.view import View
from lumped.report.documents.operator_sheet import operator_sheet
from lumped.report.documents.report_charts import (
    cooling_charts,
    front_charts,
    hardness_charts,
    timeline_chart,
)
from lumped.report.documents.summary_page import case_list, case_warnings, facts, subject_of, summary_page
from lumped.report.documents.typesetting import Document, PageSetup, render
from lumped.report.geometry.part import part_blocks
from lumped.report.geometry.sketch import sketch, sketch_caption
from lumped.report.geometry.words import part_words
from lumped.report.steel.tables import HARDNESS_NOTE, hardness_rows

MAX_COLUMNS = 6  # cases in one table
MAX_TRANSPOSED_ROWS = 10  # more would not fit across the page
MAX_HEADER_LENGTH = 36
MAX_CASES_IN_FULL = 24  # cases with their tables and calculation; a longer study has the rest in a list


@dataclass(frozen=True)
class Lead:
    """A lead opens the report of a single case whose question is not its time. It is the answer and the steps to it."""

    conclusion: Conclusion
    steps: Sequence[Step]


def _numbered(view: View, index: int) -> str:
    """Return a case's number and its shortened name, for a header. Its own section has the whole name."""
    name = words.clipped(view.study.cases[index].name, MAX_HEADER_LENGTH)
    return f"{index + 1}. {name}" if len(view.study.cases) > 1 else name


def _tables(view: View, rows: Sequence[Row]) -> Iterator[Table]:
    """Yield the rows with a column for each case, split evenly over as many tables as it takes."""
    count = len(view.study.cases)
    table_count = math.ceil(count / MAX_COLUMNS)
    size = math.ceil(count / table_count)
    for start in range(0, count if rows else 0, size):
        shown = range(start, min(start + size, count))
        yield Table(
            ("", *(_numbered(view, index) for index in shown)),
            tuple(row.part(shown) for row in rows),
            (1.0 if len(shown) <= 3 else 1.9, *[1.0] * len(shown)),
            colours=("", *(view.colours[view.study.cases[index].name] for index in shown)),
        )


def _with_small_sources(entry: Table) -> Table:
    """Return an entry's table with its sources in small print."""
    rows = tuple((name, value, Cell("", detail=str(source))) for name, value, source in entry.rows)
    return replace(entry, rows=rows, widths=(1.35, 3.0, 4.7))


def _inputs(view: View) -> Iterator[Block]:
    """Yield section 2: each part with its sketch, and each library entry with its sources."""
    yield Heading("2  Inputs and their sources")
    parts: dict[tuple[str, ...], list[Result]] = {}
    for result in view.results:
        parts.setdefault(tuple(inputs.part_lines(result, view.units)), []).append(result)
    for lines, results in parts.items():
        users = "" if len(parts) == 1 else f" Used by: {words.listing([result.name for result in results])}."
        shape = results[0].case.shape
        text = (Paragraph(" ".join(lines) + users), Paragraph(sketch_caption(shape), small=True))
        yield SideBySide((text, (Picture(sketch(shape, view.units, printed=True)),)), (2.6, 1))
    for entry in inputs.entries_of(result.case for result in view.results):
        yield _with_small_sources(inputs.entry_table(entry, view.units))
        if remarks := "\n".join(filter(None, [entry.note, *inputs.curve_lines(entry, view.units)])):
            yield Paragraph(remarks, small=True)


def _comparison(view: View) -> Iterator[Block]:
    """Yield section 1: the tables and charts that compare the cases."""
    yield Heading("1  Comparison" if len(view.study.cases) > 1 else "1  Results")
    yield from _tables(view, [*comparison.main_rows(view), *comparison.cooling_rows(view)])
    if curves := list(cooling_charts(view)):
        yield from (Heading("Curves", 2), *curves)
    staged = any(len(result.stages) > 1 for result in view.results)
    if staged or any(
        result.tanks or result.throughput.handling or result.case.load.parts or result.case.load.mass
        for result in view.results
    ):
        yield Heading("Stages, throughput and tank", 2)
        yield from _tables(view, throughput_rows(view) + tank_rows(view))
        yield Paragraph(THROUGHPUT_NOTE, small=True)
    if staged:
        yield timeline_chart(view)
    if hardness := hardness_rows(view):
        yield Heading("Structure and hardness", 2)
        yield from _tables(view, hardness)
        yield Paragraph(HARDNESS_NOTE, small=True)
        yield from hardness_charts(view)


def _transposed(table: Table) -> Table:
    """Swap a table's rows and columns."""
    header, *rows = zip(table.header, *table.rows, strict=True)
    return Table(tuple(map(str, header)), tuple(rows), (1.3, *[1.0] * len(table.rows)))


def _compact(blocks: Iterable[Block]) -> Iterator[Block]:
    """Print a step's explanation only where that step first appears, and lay a tall table on its side."""
    printed = set()
    for block in blocks:
        if not isinstance(block, Step):
            yield block
            continue
        note = "" if block.formula and (block.formula, block.note) in printed else block.note
        printed.add((block.formula, block.note))
        table = block.table
        if table and len(table.header) < len(table.rows) <= MAX_TRANSPOSED_ROWS:
            table = _transposed(table)
        yield replace(block, note=note, table=table)


def _case(view: View, index: int, lead: Lead | None) -> Iterator[Block]:
    """Yield one case's stages and calculation."""
    result = view.outcomes[index]
    yield Heading(f"3.{index + 1}  {result.name}", 2)
    if isinstance(result, FailedCase):
        yield Paragraph(f"No answer. {result.error.text.show(view.units)}")
        return
    yield Paragraph(
        f"{part_words(result.case.shape, result.case.material.name, view.units)}. Method: {method_words(result)}"
    )
    yield inputs.stage_table(result, view.units)
    for number, stage in enumerate(result.case.stages, start=1):
        yield from (Paragraph(f"Stage {number}. {line}", small=True) for line in inputs.curve_lines(stage, view.units))
    yield from part_blocks(view.plan_of(result).on_timers, view.units)
    yield from reading_blocks(view.answer_of(result), view.units)
    yield from lead.steps if lead else calculation_steps(result, view.units)
    if spread := view.spread_of(result):
        ranges = f"From {spread.samples:,} samples of {inputs.range_words(result, view.units)}."
        yield Paragraph(
            f"Likely range (5 to 95 %): {answers.range_words(spread)}. Timer setting: "
            f"{answers.timer_words(result.case, spread.timers)}. {ranges}",
            small=True,
        )


def _closing(view: View) -> Iterator[Block]:
    """Yield the warnings, the assumptions and the references."""
    yield Heading("4  Warnings")
    lines = [f"{severity.capitalize()}. {line}" for severity in SEVERITIES for line in view.notice_lines(severity)]
    yield Bullets(tuple(lines)) if lines else Paragraph("None.")
    assumptions = Heading("5  Assumptions"), Bullets(inputs.assumptions(view.results))
    references = Heading("6  References"), Bullets(inputs.references(view.results), numbered=True)
    yield SideBySide((assumptions, references), (1, 1.75))


def _calculation(view: View, lead: Lead | None) -> Iterator[Block]:
    """Yield everything after the first page."""
    if len(view.outcomes) > MAX_CASES_IN_FULL:
        yield from (Heading("Every case"), case_list(view, len(view.outcomes)))
        yield Paragraph(
            f"The first {MAX_CASES_IN_FULL} follow in full. The workbook has the values of all.", small=True
        )
        view = View(replace(view.study, cases=view.study.cases[:MAX_CASES_IN_FULL]), view.units, sampled=True)
    if view.results:
        yield from (*_comparison(view), *_inputs(view))
    yield Heading("3  Calculations")
    cases = (block for index in range(len(view.outcomes)) for block in _case(view, index, lead))
    yield from _compact(cases)
    yield from _closing(view)


def _lead_sheet(view: View, lead: Lead) -> Iterator[Block]:
    """Yield the first page of a report that has a lead."""
    (result,) = view.results
    stage = result.case.stages[0]
    units = view.units
    given = [
        ("h", words.value_words(stage.h or 0.0, HEAT_TRANSFER, units)),
        ("Fluid", words.value_words(stage.fluid_temperature, TEMPERATURE, units, TIME)),
    ]
    yield lead.conclusion
    yield Facts((*(item for item in facts(result, units).items if item[0] != "Load"), *given))
    yield key_values(result, units)
    yield from case_warnings(view, result)


def study_pdf(view: View, page_setup: PageSetup, lead: Lead | None = None) -> bytes:
    """Typeset the full report, or with `sheet_only` the operator sheet. Either has the study attached."""
    view.work_out_spreads()
    study = view.study
    subject = subject_of(view, page_setup.case)
    attachment = ATTACHMENT, study_text(study)
    if page_setup.sheet_only:
        sheet = list(operator_sheet(view, subject))
        document = Document(
            title=study.title,
            title_block=study.report,
            front=sheet,
            charts=[],
            blocks=[],
            attachment=attachment,
            kind="Operator sheet",
            for_the_shop=True,
        )
    else:
        document = Document(
            title=study.title,
            title_block=study.report,
            front=list(_lead_sheet(view, lead) if lead else summary_page(view, subject)),
            charts=front_charts(view, subject),
            blocks=list(_calculation(view, lead)),
            attachment=attachment,
            kind="Calculation report" if lead else "Full report",
        )
    return render(document, page_setup.for_units(view.units), user_text(view))


def user_text(view: View) -> str:
    """Return all the text that the user typed, to be checked for characters that cannot be printed."""
    failures = (f"{case.name}{case.error}" for case in view.study.cases if isinstance(case, FailedCase))
    return study_text(view.study) + "".join(failures)
