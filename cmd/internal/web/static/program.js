// Loads the static site's program, and runs it in a Web Worker, so that the page never waits for it.

import { byId } from "./dom.js";

const sign = byId("loading");
const versioned = (file) => new URL(`${file}?v=${sign.dataset.version}`, import.meta.url);

let compiled;
let worker;
let latest = Promise.resolve();

async function download() {
  const response = await fetch(versioned("sojourn.wasm.gz"));
  if (!response.ok) throw new Error(`the server says ${response.status}`);
  const progress = sign.querySelector("progress");
  const reader = response.body.getReader();
  const parts = [];
  progress.value = 0;
  for (let part; (part = (await reader.read()).value); ) {
    parts.push(part);
    progress.value += part.length;
  }
  progress.removeAttribute("value"); // The rest takes an unknown time.
  return new Blob(parts);
}

async function load() {
  sign.hidden = false;
  try {
    const file = await download();
    // Some servers label a .gz file so that the browser has unpacked it already.
    const [first] = new Uint8Array(await file.slice(0, 1).arrayBuffer());
    const bytes = first === 0x1f ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file;
    return await WebAssembly.compile(await new Response(bytes).arrayBuffer());
  } catch (error) {
    compiled = undefined; // The next question tries again.
    throw new Error(`The simulator could not be loaded (${error.message}). Check the connection, and reload the page.`);
  } finally {
    sign.hidden = true;
  }
}

// preload begins the download before there is a question.
export function preload() {
  if (sign) (compiled ??= load()).catch(() => {}); // The first question will meet the failure itself.
}

async function answer(path, body, signal) {
  const program = await (compiled ??= load());
  signal?.throwIfAborted();
  worker ??= new Worker(versioned("worker.js"));
  const ended = new AbortController();
  let timer;
  try {
    return await new Promise((resolve, reject) => {
      const fail = (message) => reject(new Error(message));
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = (event) => {
        event.preventDefault();
        fail(event.message
          ? `The simulator stopped (${event.message}). The run may be too large for a browser: try \`sojourn run\`.`
          : "The simulator could not be started. Check the connection, and reload the page.");
      };
      signal?.addEventListener("abort", () => fail("Stopped."), { signal: ended.signal });
      timer = setTimeout(fail, 1000 * sign.dataset.runSeconds, sign.dataset.timedOut);
      worker.postMessage({ program, path, body });
    });
  } catch (error) {
    // A busy worker hears no message, so the only way to stop its run is to end it.
    worker.terminate();
    worker = undefined;
    throw error;
  } finally {
    clearTimeout(timer);
    ended.abort();
  }
}

// askProgram answers one question at a time, in order.
export function askProgram(path, body = "", signal) {
  const next = () => answer(path, body, signal);
  return (latest = latest.then(next, next));
}
