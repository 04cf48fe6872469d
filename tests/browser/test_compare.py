import io

from pypdf import PdfReader


def pdf_text(data):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages).split())


def test_change_a_preset_add_a_case_and_find_the_numbers_in_the_pdf(open_page):
    tab = open_page()
    assert "25 mm AISI 4140 bar" in tab.messages
    before = tab.row("Time to 150")
    assert len(before) == 4
    tab.expect_charts(2)

    tab.choose("Material", "Stainless 304")
    tab.choose("Media", "Brine 10 %")
    after = tab.row("Time to 150")
    assert len(after) == 5
    assert not set(before) & set(after)

    report = tab.download("PDF")
    text = pdf_text(report)
    for label in ("Time to 150 °C (core)", "Timer setting", "Lumped time", "Lumped error"):
        assert " ".join([label, *tab.row(label)]) in text

    other = open_page()
    assert other.row("Time to 150") == before  # another tab has a study of its own
    other.click("Study")
    other.upload("report.pdf", report)
    assert other.row("Time to 150") == after


def test_build_a_cycle_of_four_stages(open_page):
    tab = open_page()
    tab.choose("Cycle", "Transfer, then quench")
    tab.fill("Transfer time (s)", 12)
    tab.click("Cases")
    tab.click("Own stages")
    tab.click("Add a stage after", 1)
    tab.fill("Time (s)", 300, 1)
    tab.click("Add a stage after", 0)
    tab.click("Move up", 1)
    tab.choose("Medium", "Furnace", 0)
    tab.fill("Time (s)", 600, 0)
    tab.click("Tank and throughput")

    stages = [tab.row(f"Stage {number}")[0] for number in (1, 2, 3, 4)]
    assert [stages[0], stages[1], stages[3]] == ["Furnace: 600 s", "Transfer: 12 s", "Still air: 300 s"]
    assert stages[2].startswith("Fast oil: ")
    assert tab.row("Stage 4")[1] == "–"  # the other cases keep the shared two stages
    assert tab.row("Limiting station")[0] == "Furnace"


def test_units_and_pages_change_no_input(open_page):
    tab = open_page()
    tab.fill("Diameter (mm)", 37.3)
    times = tab.row("Time to")
    tab.click("US")
    assert tab.page.get_by_label("Start (°F)").input_value() == "1562"
    assert tab.row("Time to 302 °F") == times
    tab.click("Library")
    tab.click("Compare")
    tab.click("SI")
    assert tab.page.get_by_label("Diameter (mm)").input_value() == "37.3"
    assert tab.row("Time to 150 °C") == times


def test_a_name_stays_text(open_page):
    name = "![a](b) <b>$x$</b> :red[=1+1]"
    tab = open_page()
    tab.click("Cases")
    tab.fill("Name", name)
    assert tab.page.locator(".lumped-table thead th").nth(1).inner_text() == name
    assert name in tab.messages
