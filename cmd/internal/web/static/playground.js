// Runs the config in the editor, and shows the report or the errors.

import { ask, showFault } from "./ask.js";
import { byId, html } from "./dom.js";
import { Editor } from "./editor.js";
import { preload } from "./program.js";

const editor = new Editor(byId("config"), byId("gutter"));
const form = byId("playground");
const example = byId("example");
const starter = editor.text;
let original = starter;
let running;
let following;

// An edited config goes in the URL's fragment, so that it can be shared, and survives a reload or
// a look at another example.
function saveText() {
  const fragment = editor.text === original ? "" : `#${new URLSearchParams({ config: editor.text })}`;
  history.replaceState(null, "", location.pathname + location.search + fragment);
}

const exampleQuery = () => new URLSearchParams({ example: example.value });

// followURL puts in the editor what the address names. Until the example's text has come, the editor is
// empty and locked, so that nothing typed is lost.
async function followURL() {
  running?.abort();
  running = undefined;
  show("");
  const name = new URLSearchParams(location.search).get("example") ?? "";
  const edited = editedText();
  example.value = name;
  editor.text = edited ?? "";
  lock(edited === null);
  const asked = (following = name ? ask(`/api/example?${new URLSearchParams({ example: name })}`) : {});
  const reply = await asked;
  if (following !== asked) return;
  if (reply.unanswered) show("", reply);
  else example.value = reply.name ?? "";
  showFault(reply);
  original = reply.text ?? (reply.unanswered ? "" : starter);
  if (edited === null) editor.text = original;
  lock(false);
}

function lock(locked) {
  editor.area.readOnly = editor.area.ariaBusy = byId("run").disabled = locked;
}

const editedText = () => new URLSearchParams(location.hash.slice(1)).get("config");

function errorItem({ line, message }) {
  if (line === 0) return html("li", { class: "problem" }, message);
  const button = html("button", { type: "button" }, `Line ${line}`);
  button.addEventListener("click", () => editor.select(line));
  return html("li", { class: "problem" }, button, " ", message);
}

function show(status, { html: report = "", errors = [] } = {}) {
  byId("status").textContent = status;
  byId("stop").disabled = !running;
  byId("report").innerHTML = report;
  byId("errors").replaceChildren(...errors.map(errorItem));
  editor.mark(errors.map(({ line }) => line).filter(Boolean));
}

async function run(event) {
  event.preventDefault();
  if (byId("run").disabled) return;
  saveText();
  running?.abort();
  const { signal } = (running = new AbortController());
  show("Running…");
  const reply = await ask(`/api/run?${exampleQuery()}`, { body: editor.text, signal });
  if (signal.aborted) return;
  running = undefined;
  show(reply.errors ? "" : "Finished.", reply);
  (reply.errors ? byId("errors") : byId("report").firstElementChild).scrollIntoView({ block: "nearest" });
}

function stop() {
  running?.abort();
  running = undefined;
  show("Stopped.");
  byId("run").focus();
}

form.addEventListener("submit", run);
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run(event);
});
byId("stop").addEventListener("click", stop);
byId("config").addEventListener("change", saveText);
example.addEventListener("change", () => {
  history.pushState(null, "", `?${exampleQuery()}`);
  followURL();
});
// A link within the report scrolls, and leaves the config in the address.
byId("report").addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link) return;
  event.preventDefault();
  const section = byId(link.hash.slice(1));
  section.tabIndex = -1;
  section.focus({ preventScroll: true });
  section.scrollIntoView();
});
addEventListener("popstate", () => location.hash !== "#main" && followURL());

preload();
followURL();
