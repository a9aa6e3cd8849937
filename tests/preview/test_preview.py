"""The preview page in headless Chromium, and the contact sheet."""

import base64
import html
import io
import os
import re
import subprocess
import sys
from pathlib import Path

import colour
import numpy as np
import pytest
from PIL import Image
from reference import srgb_de00, srgb_to_xyz
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait
from support import ROOT, run, shared

PATCHES = np.array([[[180, 120, 90], [90, 90, 90], [0, 255, 0]]], np.uint8).repeat(120, axis=0).repeat(80, axis=1)
ODD_NAME = "<img src=x onerror=alert(1)> $(touch made) 'a\" ${script}.png"
ODD_DESCRIPTION = "</script><script>alert(2)</script> & $name"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    folder = tmp_path_factory.mktemp("preview")
    Image.fromarray(PATCHES).save(folder / ODD_NAME)
    (folder / "odd room.yaml").write_text(f"extends: slide\ndescription: '{ODD_DESCRIPTION}'\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        destinations = ["--to", "odd room.yaml", "--to", "hdr-pq"]
        run("preview", ODD_NAME, "--from", "print", *destinations, "--highlights", "0", "-o", "sheet.html")
    return folder / "sheet.html"


@pytest.fixture
def browser(chromium, page):
    chromium.set_window_size(1200, 1000)
    chromium.get(page.as_uri())
    WebDriverWait(chromium, 20).until(lambda _: all(row[0] for row in readout(chromium)))
    yield chromium
    assert chromium.get_log("browser") == []


def readout(browser):
    rows = browser.find_elements(By.CSS_SELECTOR, "#readout .numbers")
    return [[cell.text for cell in row.find_elements(By.TAG_NAME, "td")] for row in rows]


def grey_on_stage(browser):
    """The colour that is really drawn in the left part of the grey patch."""
    shot = np.asarray(Image.open(io.BytesIO(browser.find_element(By.ID, "stage").screenshot_as_png)))
    return int(shot[len(shot) // 4, shot.shape[1] * 2 // 5, 1])


def embedded(page):
    found = re.findall(r'<img class="view" alt="([^"]*)" src="data:image/jpeg;base64,([^"]*)"', page.read_text())
    return {html.unescape(name): np.asarray(Image.open(io.BytesIO(base64.b64decode(data)))) for name, data in found}


def test_the_render_looks_like_the_source_and_the_plain_conversion_does_not(page):
    views = {name: pixels[60, 40:130:80] for name, pixels in embedded(page).items()}
    source, title = views["Source: the original"], "odd room.yaml, by ciecam16: "
    assert srgb_de00(views[title + "as it will look there"], source).max() < 0.7
    assert (views[title + "with no appearance match"][1].astype(int) > source[1] + 10).all()
    assert (views[title + "the file itself"][1] < 75).all()


def test_the_wipe_and_the_flip_by_mouse_and_by_keyboard(browser, page):
    views = embedded(page)
    plain = "odd room.yaml, by ciecam16: with no appearance match"
    browser.find_element(By.ID, "right").send_keys(Keys.ARROW_DOWN)
    left, right = (views[name][60, 96, 1] for name in ("Source: the original", plain))
    stage, wipe = browser.find_element(By.ID, "stage"), browser.find_element(By.ID, "wipe")
    assert grey_on_stage(browser) == pytest.approx(left, abs=2)
    ActionChains(browser).click_and_hold(stage).move_by_offset(-stage.size["width"] // 4, 0).release().perform()
    assert wipe.get_property("value") == "25" and grey_on_stage(browser) == pytest.approx(right, abs=2)
    wipe.send_keys(Keys.ARROW_RIGHT * 20)
    assert grey_on_stage(browser) == pytest.approx(left, abs=2)
    wipe.send_keys("f")
    assert wipe.get_property("value") == "100"
    browser.find_element(By.ID, "flip").click()
    assert grey_on_stage(browser) == pytest.approx(right, abs=2)
    wipe.send_keys("g")
    assert browser.find_element(By.ID, "marks").is_displayed()


@pytest.mark.parametrize("by", ["pointer", "keyboard"])
def test_the_readout_of_a_known_patch(browser, by):
    stage = browser.find_element(By.ID, "stage")
    if by == "pointer":
        ActionChains(browser).move_to_element_with_offset(stage, -stage.size["width"] // 3, 0).perform()
    else:
        stage.send_keys(Keys.SHIFT, Keys.ARROW_LEFT * 3)
    d50, d65 = colour.xy_to_XYZ([[0.3457, 0.3585], [0.3127, 0.329]])
    lit = colour.chromatic_adaptation(srgb_to_xyz(PATCHES[0, 0] / 255), d65, d50, transform="Bradford")
    seen = colour.XYZ_to_CIECAM16(lit * 100, d50 * 100, 100 / np.pi, 20, discount_illuminant=True)
    rows = readout(browser)
    for row in rows:
        assert [float(cell) for cell in row[:3]] == pytest.approx([seen.J, seen.C, seen.h], abs=0.11)
    assert rows[0][3] == "180 120 90"
    assert re.findall(r"RGB, 0–(\d+)", browser.find_element(By.ID, "readout").text) == ["255", "255", "1023"]


def test_names_stay_text_and_the_page_needs_nothing_else(browser, page):
    assert browser.find_element(By.TAG_NAME, "h1").text == ODD_NAME
    assert ODD_DESCRIPTION in browser.find_element(By.TAG_NAME, "main").text
    assert len(browser.find_elements(By.TAG_NAME, "script")) == 2
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert browser.execute_script("return [...document.images].every((image) => image.naturalWidth === 240)")
    assert "slope 1.31" in page.read_text()


def test_an_hdr_destination_is_there_in_hdr(browser, page):
    data = base64.b64decode(re.search(r'srcset="data:image/avif;base64,([^"]*)"', page.read_text())[1])
    assert b"nclx\0\x09\0\x10" in data
    script = (
        "const i = new Image(); i.src = document.querySelector('source').srcset; return i.decode().then(() => i.width)"
    )
    assert browser.execute_script(script) == 240


def test_full_screen_and_back_by_a_click(browser):
    browser.find_elements(By.CLASS_NAME, "full")[1].send_keys(Keys.ENTER)
    surround = WebDriverWait(browser, 10).until(lambda _: browser.execute_script("return document.fullscreenElement"))
    assert surround.value_of_css_property("background-color") == "rgba(0, 0, 0, 1)"
    surround.click()
    WebDriverWait(browser, 10).until_not(lambda _: browser.execute_script("return document.fullscreenElement"))


def test_the_command_can_be_pasted_and_makes_the_file_shown(page):
    command = html.unescape(re.search("<code>(.*?)</code>", page.read_text())[1])
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(command, shell=True, check=True, cwd=page.parent, env=os.environ | {"PATH": path})
    (made,) = page.parent.glob("*-odd-room.png")
    shown = embedded(page)["odd room.yaml, by ciecam16: the file itself"]
    assert srgb_de00(np.asarray(Image.open(made))[60, 40::80], shown[60, 40::80]).max() < 0.7
    assert "--highlights 0" in command and not (page.parent / "made").exists()


def test_a_large_picture_is_scaled_down_in_linear_light(here):
    Image.fromarray((np.indices((64, 1920)).sum(axis=0) % 2 * 255).astype(np.uint8)).save("fine.png")
    run("preview", "fine.png", "--to", "office", "-o", "sheet.html")
    pixels = embedded(here / "sheet.html")["Source: the file itself"]
    assert pixels.shape == (32, 960, 3) and pixels.mean() == pytest.approx(colour.cctf_encoding(0.5) * 255, abs=1)


def test_a_contact_sheet_has_a_row_for_each_match_and_marks_what_does_not_fit(here):
    Image.fromarray(PATCHES).save("in.png")
    heights = []
    for models in (["--model", "rlab"], ["--model", "rlab", "--model", "hellwig"]):
        run("preview", "in.png", "--to", "slide", *models, "-o", "sheet.png")
        heights.append(Image.open("sheet.png").height)
    assert heights[1] == pytest.approx(2 * heights[0], abs=20)
    assert (np.asarray(Image.open("sheet.png")) == [255, 0, 255]).all(axis=2).sum() > 20000


@pytest.mark.parametrize(
    ("source", "destination"),
    [
        ("images/pillow/pil_sample_cmyk.jpg", ["--to", "srgb", "--set", "to.device=gray", "--hk", "hellwig2023"]),
        ("images/libavif/seine_sdr_gainmap_srgb.jpg", ["--to", "tv", "--to", "hdr-hlg", "--to", "scene"]),
        ("images/openexr-images/AllHalfValues.exr", ["--to", "srgb", "--display", "display-p3"]),
        ("images/pngsuite/s01n3p01.png", ["--to", "cinema", "--gamut", "none"]),
        ("images/pngsuite/basn4a16.png", ["--to", "press"]),
    ],
)
def test_any_picture_and_device(here, source, destination):
    arguments = [shared("icc/lcms/test1.icc") if word == "press" else word for word in destination]
    for name in ("sheet.html", "sheet.png"):
        run("preview", shared(source), *arguments, "-o", name)
    assert not re.search(
        r"\b(nan|inf)\b", re.sub(r'base64,[^"]*|"values": "[^"]*', "", (here / "sheet.html").read_text())
    )


def test_open_and_wrong_calls(here, monkeypatch):
    opened, picture = [], ROOT / "examples/ramps.png"
    monkeypatch.setattr("webbrowser.open", lambda address: opened.append(address) or True)
    run("preview", picture, "--to", "tv", "-o", "sheet.html", "--open")
    assert opened == [(here / "sheet.html").resolve().as_uri()]
    assert ".html" in run("preview", picture, "--to", "tv", "-o", "sheet.pdf", status=2).stderr
    assert "SDR" in run("preview", picture, "--to", "tv", "--display", "hdr-pq", "-o", "a.html", status=2).stderr
    assert "never overwritten" in run("preview", picture, "--to", "tv", "-o", picture, status=2).stderr


def test_alpha_does_not_hide_what_is_out_of_gamut(here):
    Image.new("RGBA", (8, 8), (0, 255, 0, 60)).save("faint.png")
    run("preview", "faint.png", "--from", "print", "--to", "slide", "-o", "sheet.html")
    assert "Out of gamut: 100.0%" in (here / "sheet.html").read_text()


def test_the_outline_of_a_press_has_no_notch(here):
    run("preview", ROOT / "examples/ramps.png", "--to", shared("icc/presses/coated-300.icc"), "-o", "sheet.html")
    *_, outline = re.findall(r'class="after" points="([^"]*)"', (here / "sheet.html").read_text())
    points = np.array([point.split(",") for point in outline.split()], float)
    reach = np.hypot(*(points - points.mean(axis=0)).T)
    assert (reach[1:-1] > 0.95 * np.minimum(reach[:-2], reach[2:])).all()


def test_transparent_pixels_do_not_count_in_the_captions(here):
    """ProPhoto's green lies outside sRGB."""
    green = Image.new("RGBA", (80, 40), (0, 255, 0, 255))
    green.save("whole.png")
    green.paste((0, 255, 0, 0), (0, 0, 40, 40))
    green.save("half.png")
    figures = []
    for name in ("whole.png", "half.png"):
        run("preview", name, "--assume", "prophoto", "--to", "srgb", "-o", "page.html")
        figures.append(set(re.findall(r"Out of gamut: [\d.]+%|mean [\d.]+ dE00", (here / "page.html").read_text())))
    assert "Out of gamut: 100.0%" in figures[0]
    assert figures[1] == figures[0]
