// Two views, one over the other, and their labels.

const SIDES = ["left", "right"];
const LEAST_SWIPE = 8; // pixels
const wipe = byId("wipe");
const views = places.flatMap((place) =>
  [...place.section.querySelectorAll(".view")].map((image) => {
    const words = (selector) => image.closest("figure").querySelector(selector).textContent;
    return { place, image, name: words("b"), meaning: words(".meaning") };
  }),
);
const viewOn = (side) => views[byId(side).value];
const overlayOf = (view) => view.place.section.querySelector(".overlay");
let dragStart = null;

function showWipe() {
  const share = Number(wipe.value);
  stage.style.setProperty("--wipe", `${share}%`);
  byId("divider").hidden = share % 100 === 0;
  byId("left-label").classList.toggle("covered", share === 0);
  byId("right-label").classList.toggle("covered", share === 100);
}

function showViews() {
  for (const side of SIDES) {
    const { place, image, name, meaning } = viewOn(side);
    Object.assign(byId(`${side}-image`), { src: image.currentSrc || image.src, alt: image.alt });
    byId(`${side}-label`).querySelector("b").textContent = name;
    byId(`${side}-label`).querySelector("span").textContent = place.brief;
    byId(`${side}-place`).textContent = place.title;
    byId(`${side}-meaning`).textContent = meaning;
  }
  // The marks belong to the destination that is on show.
  const marked = [viewOn("right"), viewOn("left"), ...views].find(overlayOf);
  byId("marks").src = overlayOf(marked).src;
  byId("marked-place").textContent = marked.place.name;
  byId("marks").hidden = !byId("show-marks").checked;
}

function flip() {
  wipe.value = wipe.value < 50 ? 100 : 0;
  showWipe();
}

function drag(event) {
  if (!dragStart) return;
  // A finger that taps is reading a colour, and one that goes up or down is scrolling.
  const [across, down] = [event.clientX - dragStart.x, event.clientY - dragStart.y].map(Math.abs);
  dragStart.isWiping ||= event.pointerType !== "touch" || across > Math.max(down, LEAST_SWIPE);
  if (!dragStart.isWiping) return;
  wipe.value = pointOf(event).x * 100;
  showWipe();
}

for (const side of SIDES) {
  for (const place of places) {
    const group = byId(side).appendChild(Object.assign(document.createElement("optgroup"), { label: place.brief }));
    // The numbers after a caption's colon would not fit a phone's list.
    views.forEach((view, number) => view.place === place && group.append(new Option(view.name.split(":")[0], number)));
  }
  byId(side).addEventListener("change", showViews);
}
// Open on the original beside its first result.
byId("left").value = 0;
byId("right").value = views.findIndex(overlayOf);

wipe.addEventListener("input", showWipe);
byId("flip").addEventListener("click", flip);
byId("show-marks").addEventListener("change", showViews);
stage.addEventListener("pointerdown", (event) => {
  if (event.button !== 0 || !event.isPrimary) return;
  stage.setPointerCapture(event.pointerId);
  dragStart = { x: event.clientX, y: event.clientY };
  drag(event);
});
stage.addEventListener("pointermove", drag);
for (const end of ["pointerup", "pointercancel"]) stage.addEventListener(end, () => (dragStart = null));
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement) return;
  if (event.key.toLowerCase() === "f") flip();
  if (event.key.toLowerCase() === "g") byId("show-marks").click();
});
showWipe();
showViews();
