import io

from playwright.sync_api import expect
from pypdf import PdfReader

from benchmarks.browser import PATIENCE, Tab, serving


def pdf_sheets(data):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(data)).pages]


def test_the_first_screen_its_folds_and_the_two_documents(open_page):
    name = "![a](b) <b>$x$</b> :red[=1+1]"
    tab = open_page(height=768)
    assert "Fast oil is the mildest" in tab.messages
    tab.expect_charts(2)
    for chart in tab.page.get_by_test_id("stVegaLiteChart").all():
        assert chart.bounding_box()["y"] + chart.bounding_box()["height"] <= 768
    tab.page.get_by_test_id("stVegaLiteChart").first.hover()
    tools = tab.page.locator(".st-key-curves [data-testid=stElementToolbar]").first.bounding_box()
    switches = tab.page.locator(".st-key-curve-switches").bounding_box()
    assert tools["y"] >= switches["y"] + switches["height"]
    other_checks = tab.page.locator(".lumped-folds").last.bounding_box()
    assert other_checks["y"] + other_checks["height"] <= 768

    tab.page.locator(".st-key-media-rows summary").first.click()  # its label changes as it opens
    tab.settle()
    tab.fill("Temperature (°C)", 71)
    tab.click("Cycle")
    assert tab.page.get_by_label("Stage 1 temperature", exact=True).input_value() == "71 °C"
    tab.click("More settings")
    tab.fill("Name of this case", name)
    assert name in tab.page.locator(".lumped-table thead th").nth(1).inner_text()
    assert name in tab.messages
    assert name in tab.page.locator(".st-key-media-rows summary").first.inner_text().replace("\u2060", "")
    assert tab.page.get_by_label("Temperature (°C)", exact=True).input_value() == "71"

    tab.click("Options")
    tab.page.get_by_label("Prepared by").fill("R. Smith")  # and no Enter
    (sheet,) = pdf_sheets(tab.download("Operator sheet"))
    assert "R. Smith" in sheet
    assert tab.row("Timer")[0] in sheet
    times = tab.row("Time to 150")
    report = tab.download("Full report")

    tab.page.set_viewport_size({"width": 820, "height": 768})
    tab.page.wait_for_function("document.querySelector('.st-key-header').offsetHeight < 100")  # two rows
    tab.page.set_viewport_size({"width": 390, "height": 768})
    tab.page.wait_for_function(
        "[...document.querySelectorAll('.lumped-table')].every(table => table.scrollWidth <= table.clientWidth)"
    )
    other = open_page()
    assert other.row("Time to 150") != times  # another tab has a study of its own
    other.click("Study")
    other.upload("report.pdf", report)
    assert other.row("Time to 150") == times


def test_the_study_survives_other_pages_a_reload_and_a_restart(browser, tmp_path):
    with serving(tmp_path) as address:
        tab = Tab(browser, address)
        tab.choose("Material", "304L")  # a name that the list does not show
        times = tab.row("Time to")
        tab.click("US")
        tab.click("Calculator")
        tab.go_to(tab.page.url)
        tab.click("Compare")
        assert tab.row("Time to 302 °F") == times
    with serving(tmp_path, port=int(address.rpartition(":")[2])):
        expect(tab.page.get_by_label("Start (°F)")).to_be_enabled(timeout=PATIENCE)  # the tab stayed open
        tab.settle()
        tab.fill("Start (°F)", 1544)
        tab.go_to(tab.page.url)
        assert tab.page.get_by_label("Start (°F)").input_value() == "1544"
        assert "304" in tab.title
        tab.page.context.close()
