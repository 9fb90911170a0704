// A page opened from the disk may load no module, so this plain script says what to do.
if (location.protocol === "file:") {
  document.getElementById("loading").textContent =
    "A browser runs the simulator only from a web server. Publish this folder, or run `python3 -m http.server` in it.";
}
