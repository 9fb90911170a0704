// Puts the page's questions to the Go code: that of the server, or on the static site that of a Web Worker.

import { byId } from "./dom.js";
import { askProgram } from "./program.js";

async function askServer(path, body, signal) {
  const response = await fetch(path, { method: body === undefined ? "GET" : "POST", body, signal }).catch(() => {
    throw new Error("The server does not answer. Is `sojourn serve` still running?");
  });
  if (response.headers.get("Content-Type") !== "application/json") throw new Error(await response.text());
  return response.json();
}

// ask returns the reply. Any failure comes back as {errors: [{line, message}]}, and is marked as
// unanswered if the Go code never saw the question.
export function ask(path, { body, signal } = {}) {
  const asked = (byId("loading") ? askProgram : askServer)(path, body, signal);
  return asked.catch(({ message }) => ({ unanswered: true, errors: [{ line: 0, message }] }));
}

// showFault says what the reply found wrong with the page's address, and returns whether anything was.
export function showFault({ errors, unanswered } = {}) {
  const faulty = Boolean(errors) && !unanswered;
  byId("fault").hidden = !faulty;
  byId("fault").lastElementChild.textContent = faulty ? errors[0].message : "";
  return faulty;
}
