"use strict";

const byId = (id) => document.getElementById(id);
const { width, height, places } = JSON.parse(byId("data").textContent);
const views = [...document.querySelectorAll("img.view")];
const [stage, wipe, probe] = ["stage", "wipe", "probe"].map(byId);
const point = { x: 0.5, y: 0.5 };
const clamp = (value) => Math.min(Math.max(value, 0), 1);

function showWipe() {
  stage.style.setProperty("--wipe", `${wipe.value}%`);
  byId("divider").hidden = wipe.value % 100 === 0;
}

function showViews() {
  for (const side of ["left", "right"]) {
    const view = views[byId(side).value];
    Object.assign(byId(`${side}-image`), { src: view.currentSrc || view.src, alt: view.alt });
  }
  // The marks belong to the destination that is on show.
  const marksOf = (side) => views[byId(side).value].closest("section").querySelector(".overlay");
  byId("marks").src = (marksOf("right") || marksOf("left") || document.querySelector(".overlay")).src;
  byId("marks").hidden = !byId("show-marks").checked;
}

function flip() {
  wipe.value = wipe.value < 50 ? 100 : 0;
  showWipe();
}

async function unpack(place) {
  const packed = Uint8Array.from(atob(place.values), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const values = new Uint16Array(await new Response(stream).arrayBuffer());
  for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
  return values;
}

function showReadings() {
  for (const place of places.filter((each) => each.planes)) {
    const cell = (share, size) => Math.floor(Math.min(share * size, size - 1) / place.step);
    const found = [];
    const first = cell(point.y, height) * place.columns + cell(point.x, width);
    for (let i = first; i < place.planes.length; i += place.columns * place.rows) found.push(place.planes[i]);
    const [J, C, h, ...codes] = found;
    const code = codes.map((value) => (value / 10 ** place.decimals).toFixed(place.decimals)).join(" ");
    const texts = [J, C, h].map((tenths) => (tenths / 10).toFixed(1));
    if (C === 0) texts[2] = "–";
    [...texts, code ? `${code} (${place.unit})` : "–"].forEach((text, i) => (place.row.cells[i + 1].textContent = text));
  }
}

function followPointer(event) {
  const box = stage.getBoundingClientRect();
  point.x = clamp((event.clientX - box.left) / box.width);
  point.y = clamp((event.clientY - box.top) / box.height);
  probe.hidden = true;
  if (event.buttons & 1) {
    wipe.value = point.x * 100;
    showWipe();
  }
  showReadings();
}

function followArrows(event) {
  const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  if (!move) return;
  event.preventDefault();
  const step = event.shiftKey ? 0.1 : 0.01;
  point.x = clamp(point.x + move[0] * step);
  point.y = clamp(point.y + move[1] * step);
  Object.assign(probe.style, { left: `${point.x * 100}%`, top: `${point.y * 100}%` });
  probe.hidden = false;
  showReadings();
}

stage.style.setProperty("--aspect", width / height);
for (const side of ["left", "right"]) {
  views.forEach((view, number) => byId(side).add(new Option(view.alt, number)));
  byId(side).addEventListener("change", showViews);
}
// Open on what the match bought: the first destination without it, and with it.
const firstLook = views.indexOf(document.querySelector(".overlay").closest("section").querySelector(".view"));
byId("left").value = firstLook + 1;
byId("right").value = firstLook;
for (const under of document.querySelectorAll(".under")) under.src = under.closest("section").querySelector(".view").src;
for (const button of document.querySelectorAll(".full")) {
  button.hidden = !document.fullscreenEnabled;
  button.addEventListener("click", () => button.closest("figure").querySelector(".surround").requestFullscreen());
}
for (const place of places) {
  place.row = byId("readout").tBodies[0].insertRow();
  place.row.append(Object.assign(document.createElement("th"), { textContent: place.title }));
  for (let i = 0; i < 4; i++) place.row.insertCell();
  unpack(place).then((planes) => {
    place.planes = planes;
    showReadings();
  });
}

wipe.addEventListener("input", showWipe);
byId("flip").addEventListener("click", flip);
byId("show-marks").addEventListener("change", showViews);
stage.addEventListener("pointermove", followPointer);
stage.addEventListener("pointerdown", (event) => {
  stage.setPointerCapture(event.pointerId);
  followPointer(event);
});
stage.addEventListener("keydown", followArrows);
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement) return;
  if (event.key.toLowerCase() === "f") flip();
  if (event.key.toLowerCase() === "g") byId("show-marks").click();
});
showWipe();
showViews();
