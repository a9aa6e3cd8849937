"use strict";
// What wipe.js and readout.js share, and the figures below them.

const byId = (id) => document.getElementById(id);
const { width, height, places } = JSON.parse(byId("data").textContent);
const stage = byId("stage");
const clamp = (value) => Math.min(Math.max(value, 0), 1);

function pointOf(event) {
  const box = stage.getBoundingClientRect();
  return { x: clamp((event.clientX - box.left) / box.width), y: clamp((event.clientY - box.top) / box.height) };
}

document.querySelectorAll(".place").forEach((section, number) => (places[number].section = section));
for (const under of document.querySelectorAll(".under")) under.src = under.closest("section").querySelector(".view").src;
for (const button of document.querySelectorAll(".full")) {
  button.hidden = !document.fullscreenEnabled;
  button.addEventListener("click", () => button.closest("figure").querySelector(".surround").requestFullscreen());
}
// A phone has no Escape key.
for (const surround of document.querySelectorAll(".surround")) {
  surround.addEventListener("click", () => document.fullscreenElement && document.exitFullscreen());
}
