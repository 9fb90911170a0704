// Ties a lesson's controls, guess and inspectors to the simulator and to the URL.

import { ask, showFault } from "./ask.js";
import { byId, html } from "./dom.js";
import { Inspectors, inspect } from "./inspectors.js";
import { closeUp, tally } from "./tally.js";
import { drawTimeline, placeOf } from "./timeline.js";

const controls = byId("controls");
const cases = [...controls.querySelectorAll("[data-scv]")];
const guesses = [...document.querySelectorAll(".guesses button")];
const opened = new URLSearchParams(location.search);

let inspectors = new Inspectors(opened.get("inspectors"));
let guess = Number(opened.get("guess"));
let view;
let fetching = true;

const settings = () => new URLSearchParams(new FormData(controls));

function saveState() {
  const state = settings();
  if (guesses[guess - 1]) state.set("guess", guess);
  if (inspectors.count > 0) state.set("inspectors", inspectors);
  try {
    history.replaceState(null, "", `?${state}`);
  } catch {
    // Safari refuses a rapid series of these. A later one will succeed.
  }
}

function showControls() {
  for (const reading of controls.querySelectorAll(".reading")) reading.textContent = byId(reading.dataset.for).value;
  for (const button of cases) button.ariaPressed = button.dataset.scv === byId("scv").value && byId("law").selectedIndex === 0;
}

function showGuess() {
  const chosen = guesses[guess - 1];
  if (!chosen) return;
  for (const button of guesses) button.ariaPressed = button === chosen;
  const { right, reply } = chosen.dataset;
  byId("reply").dataset.right = right;
  byId("reply").replaceChildren(html("b", {}, right === "true" ? "Right. " : "Not quite. "), reply);
}

function showInspectors() {
  if (!view) return;
  const looks = inspect(view.timeline, inspectors.places(Number(byId("seed").value)));
  drawTimeline(byId("timeline"), view.timeline, looks);
  byId("close-up").replaceChildren(...closeUp(view.timeline, looks, view.words));
  if (inspectors.full) byId("close-up").append(html("p", { class: "note" }, "The timeline is full. Clear it to drop more."));
  byId("tally").replaceChildren(...tally(view.timeline, looks, view.words));
}

// refresh keeps one request under way, so that a dragged slider shows results as it moves and
// ends on the last.
async function refresh() {
  showControls();
  if (fetching) return;
  fetching = true;
  byId("results").ariaBusy = true;
  for (let asked; asked !== String(settings()); ) {
    asked = String(settings());
    const reply = await ask(`/api/lessons/${controls.dataset.lesson}?${asked}`);
    byId("problem").hidden = !reply.errors;
    byId("problem").textContent = reply.errors?.[0].message ?? "";
    // Results for other settings must not pass for these.
    view = reply.errors ? undefined : reply;
    byId("results").innerHTML = reply.html ?? "";
    for (const id of ["timeline", "close-up", "tally"]) if (!view) byId(id).replaceChildren();
    showInspectors();
  }
  byId("results").ariaBusy = false;
  fetching = false;
}

// on makes an event change the state, and then shows and saves it.
function on(element, event, change, show) {
  element.addEventListener(event, (happened) => {
    change(happened);
    show();
    saveState();
  });
}

function chooseCase(button) {
  byId("law").selectedIndex = 0;
  byId("scv").value = button.dataset.scv;
}

on(controls, "input", () => {}, refresh);
on(byId("resample"), "click", () => (byId("seed").value = (Number(byId("seed").value) + 1) % 2 ** 32), refresh);
for (const button of cases) on(button, "click", () => chooseCase(button), refresh);
guesses.forEach((button, i) => on(button, "click", () => (guess = i + 1), showGuess));
on(byId("drop-one"), "click", () => inspectors.drop(1), showInspectors);
on(byId("drop-hundred"), "click", () => inspectors.drop(100), showInspectors);
on(byId("clear"), "click", () => (inspectors = new Inspectors()), showInspectors);
on(byId("timeline"), "click", (click) => view && inspectors.drop(placeOf(byId("timeline"), view.timeline, click)), showInspectors);
controls.addEventListener("submit", (event) => event.preventDefault());
addEventListener("resize", showInspectors);

// followURL sets the controls at once, though a browser may still be loading the code that checks them.
async function followURL() {
  for (const control of controls.querySelectorAll("[name]")) {
    const text = opened.get(control.name);
    if (text) control.value = control.type === "range" ? Number(text) : text.toLowerCase();
  }
  showControls();
  if (showFault(await ask(`/api/settings/${controls.dataset.lesson}?${opened}`))) controls.reset();
  fetching = false;
  refresh();
}

showGuess();
followURL();
