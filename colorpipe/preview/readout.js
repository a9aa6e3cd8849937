// The numbers of the colour under the pointer, as readings.py packed them.

const TRANSPARENT = 65535;
const probe = byId("probe");
let point = { x: 0.5, y: 0.5 };

async function unpack(place) {
  const packed = Uint8Array.from(atob(place.values), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const values = new Uint16Array(await new Response(stream).arrayBuffer());
  for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
  return values;
}

function readingOf(place) {
  const cell = (share, size) => Math.floor(Math.min(share * size, size - 1) / place.step);
  const found = [];
  const first = cell(point.y, height) * place.columns + cell(point.x, width);
  for (let i = first; i < place.planes.length; i += place.columns * place.rows) found.push(place.planes[i]);
  const [J, C, h, ...codes] = found;
  if (J === TRANSPARENT) return ["–", "–", "–", "transparent"];
  const texts = [J, C, h].map((tenths) => (tenths / 10).toFixed(1));
  if (C === 0) texts[2] = "–";
  const code = codes.map((value) => (value / 10 ** place.decimals).toFixed(place.decimals) + place.sign).join(" ");
  return [...texts, code || "–"];
}

function showReadings() {
  for (const place of places.filter((each) => each.planes)) {
    readingOf(place).forEach((text, i) => (place.row.cells[i].textContent = text));
  }
}

function readAt(where, { isMarked }) {
  point = where;
  Object.assign(probe.style, { left: `${point.x * 100}%`, top: `${point.y * 100}%` });
  probe.hidden = !isMarked;
  showReadings();
}

for (const place of places) {
  const body = byId("readout").createTBody();
  body.setAttribute("aria-live", "polite");
  const heading = body.insertRow();
  heading.append(Object.assign(document.createElement("th"), { textContent: place.brief, colSpan: 3 }));
  heading.append(Object.assign(document.createElement("th"), { textContent: place.unit }));
  place.row = Object.assign(body.insertRow(), { className: "numbers" });
  for (let i = 0; i < 4; i++) place.row.insertCell();
  unpack(place).then((planes) => {
    place.planes = planes;
    showReadings();
  });
}

stage.addEventListener("pointermove", (event) => readAt(pointOf(event), { isMarked: false }));
// A finger leaves no cursor behind to show where it was.
stage.addEventListener("pointerup", (event) => readAt(pointOf(event), { isMarked: event.pointerType === "touch" }));
stage.addEventListener("keydown", (event) => {
  const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  if (!move) return;
  event.preventDefault();
  const step = event.shiftKey ? 0.1 : 0.01;
  readAt({ x: clamp(point.x + move[0] * step), y: clamp(point.y + move[1] * step) }, { isMarked: true });
});
