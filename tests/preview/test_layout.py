"""What a reader meets on a laptop and on a phone: the layout, the labels and the wipe under a finger."""

import re

import numpy as np
import pytest
from PIL import Image, ImageDraw
from selenium.webdriver import Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait
from support import run, shared

from colorpipe.preview.lettering import lettering

SHAPES = {"portrait": (200, 300), "landscape": (300, 200), "panorama": (900, 60), "tall": (40, 900), "tiny": (3, 2)}
# What a browser's own bars leave of each screen.
SCREENS = {"laptop": (1366, 650), "phone": (390, 664), "small phone": (320, 500), "phone on its side": (740, 340)}
LONG_NAME = "Spring_catalogue_cover_cut_out_final_after_the_second_round_of_corrections_v12"
LONG_ROOM = "<b>Projection_room_on_the_third_floor_with_the_blinds_down_2.yaml"


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("layout")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        (folder / LONG_ROOM).write_text("extends: slide\n")
        for shape, size in SHAPES.items():
            Image.new("RGB", size, (180, 120, 90)).save(f"{LONG_NAME}.png")
            models = ["--model", "ciecam16", "--model", "rlab"] * (shape == "portrait")
            run("preview", f"{LONG_NAME}.png", "--to", LONG_ROOM, "--to", "tv", *models, "-o", f"{shape}.html")
        cut_out = Image.new("RGBA", (300, 200), (180, 120, 90, 255))
        ImageDraw.Draw(cut_out).rectangle((0, 0, 99, 199), (0, 0, 0, 0))
        cut_out.save("cut-out.png")
        run("preview", "cut-out.png", "--to", "slide", "--to", "tv", "-o", "cut-out.html")
    return folder


@pytest.fixture
def show(chromium, pages):
    def show(page, screen="laptop"):
        (width, height), is_phone = SCREENS[screen], screen != "laptop"
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": is_phone}
        chromium.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        chromium.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": is_phone})
        chromium.get((pages / f"{page}.html").as_uri())
        WebDriverWait(chromium, 20, 0.05).until(lambda _: all(texts(chromium, ".numbers td")))
        return chromium

    yield show
    assert chromium.get_log("browser") == []


def texts(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map((each) => each.innerText.trim())"
    return browser.execute_script(script, selector)


def box(browser, selector):
    return browser.execute_script("return document.querySelector(arguments[0]).getBoundingClientRect()", selector)


def labels(browser):
    return [browser.find_element(By.ID, f"{side}-label").text.splitlines() for side in ("left", "right")]


def touch(browser, start, move=(0, 0)):
    """`start` is in shares of the picture, and `move` in pixels."""
    stage = box(browser, "#stage")
    first = np.array([stage["x"] + start[0] * stage["width"], stage["y"] + start[1] * stage["height"]])
    for step, (x, y) in enumerate(np.linspace(first, first + move, 8 if any(move) else 1).tolist()):
        event = {"type": "touchMove" if step else "touchStart", "touchPoints": [{"x": x, "y": y}]}
        browser.execute_cdp_cmd("Input.dispatchTouchEvent", event)
    browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


@pytest.mark.parametrize("screen", SCREENS)
@pytest.mark.parametrize("shape", SHAPES)
def test_the_whole_wipe_is_on_the_first_screen(show, shape, screen):
    browser, (width, height) = show(shape, screen), SCREENS[screen]
    assert browser.execute_script("return document.documentElement.scrollWidth") <= width
    stage, above, below = (box(browser, part) for part in ("#stage", "#labels", "#controls"))
    assert 0 <= above["top"] < above["bottom"] <= stage["top"] < stage["bottom"] <= below["top"]
    assert below["bottom"] <= height and 0 <= stage["left"] < stage["right"] <= width
    assert stage["height"] > height * 0.4 or stage["width"] > width * 0.6
    for picture in ("#stage", ".view", ".surround .view", ".overlay"):
        drawn = box(browser, picture)
        assert drawn["width"] / drawn["height"] == pytest.approx(SHAPES[shape][0] / SHAPES[shape][1], rel=0.03)


@pytest.mark.parametrize("screen", SCREENS)
def test_no_choice_is_cut_off(show, screen):
    script = """
        const list = document.getElementById("left"), pen = document.createElement("canvas").getContext("2d");
        pen.font = getComputedStyle(list).font;
        return list.clientWidth - Math.max(...[...list.options].map((option) => pen.measureText(option.text).width));
    """
    browser = show("portrait", screen)
    assert browser.execute_script(script) > 44  # its padding and its arrow
    assert texts(browser, "#right-place") == [f"{LONG_ROOM}, by ciecam16"]


def test_the_wipe_opens_on_the_original_and_its_labels_follow_it(show):
    browser = show("cut-out")
    assert labels(browser) == [["The original", "Source"], ["As it will look there", "slide, by ciecam16"]]
    assert browser.find_element(By.ID, "left-image").get_attribute("alt") == "Source: the original"
    assert "colours that slide cannot reproduce" in texts(browser, "#marks-key")[0]
    right = Select(browser.find_element(By.ID, "right"))
    right.select_by_index(len(right.options) - 1)
    assert (
        labels(browser)[1][1] == "tv, by ciecam16" and "the greater the change" in texts(browser, "#right-meaning")[0]
    )
    assert "colours that tv cannot reproduce" in texts(browser, "#marks-key")[0]
    wipe, before = browser.find_element(By.ID, "wipe"), box(browser, "#stage")
    wipe.send_keys(Keys.END)
    assert labels(browser) == [["The original", "Source"], []]
    wipe.send_keys("fg")
    assert labels(browser)[0] == [] and box(browser, "#stage") == before


def test_a_long_name_keeps_both_its_ends_and_stays_text(show):
    assert re.fullmatch(r"<b>Projection\w*…\w*down_2\.yaml, by ciecam16", labels(show("landscape"))[1][1])


def test_every_figure_and_number_is_explained(show):
    browser = show("cut-out")
    meanings = texts(browser, "figure .meaning")
    assert len(meanings) == len(texts(browser, "figure")) and all(len(each.split()) > 8 for each in meanings)
    source, slide, _ = texts(browser, ".place")
    assert "will look" not in source and "Transparent parts" in source
    assert "projected in a dark room" in slide and "Magenta marks" in slide
    assert [each.split() for each in texts(browser, "#readout thead th")[:3]] == [
        ["Lightness", "J"],
        ["Chroma", "C"],
        ["Hue", "h"],
    ]
    assert texts(browser, "#readout-key b") == ["J", "C", "h"]


def test_a_finger_reads_by_a_tap_wipes_sideways_and_scrolls_upwards(show):
    browser = show("cut-out", "phone")
    wipe = browser.find_element(By.ID, "wipe")
    touch(browser, (0.1, 0.5))
    assert texts(browser, ".numbers td")[3] == "transparent" and browser.find_element(By.ID, "probe").is_displayed()
    touch(browser, (0.9, 0.5))
    assert texts(browser, ".numbers td")[3] == "180 120 90" and wipe.get_property("value") == "50"
    touch(browser, (0.5, 0.5), (box(browser, "#stage")["width"] / 4, 0))
    WebDriverWait(browser, 10).until(lambda _: wipe.get_property("value") == "75")
    touch(browser, (0.2, 0.9), (3, -150))
    WebDriverWait(browser, 10).until(lambda _: browser.execute_script("return scrollY") > 50)
    assert wipe.get_property("value") == "75"


def test_inks_are_in_percent(show, pages):
    inks, press = pages / "inks.tif", shared("icc/lcms/test1.icc")
    Image.new("CMYK", (30, 20), (51, 102, 153, 0)).save(inks)
    run("preview", inks, "--from", press, "--to", press, "-o", pages / "press.html")
    browser = show("press")
    for cell in texts(browser, ".numbers td:last-child"):
        assert re.fullmatch(r"((100|\d\d?)% ?){4}", cell)
    assert texts(browser, "#readout").pop().count("CMYK ink") == 2


@pytest.mark.parametrize("text", ["Some words that need several lines. " * 4, "W" * 90, "Frühjahr_" * 12])
def test_the_sheet_wraps_what_is_too_long_for_a_cell(text):
    def ink(width):
        return (255 - np.asarray(lettering(text, 16, width, (255, 255, 255)), float)).sum()

    assert ink(200) == pytest.approx(ink(4000), rel=0.02)
