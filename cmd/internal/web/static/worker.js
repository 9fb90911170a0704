// The Web Worker of the static site. The Go program defines answer as it starts.

importScripts(`wasm_exec.js${location.search}`);

onmessage = ({ data: { program, path, body } }) => {
  if (!self.answer) {
    const go = new Go();
    go.run(new WebAssembly.Instance(program, go.importObject));
  }
  const reply = self.answer(path, body);
  if (!reply) throw new Error("the program has ended");
  postMessage(JSON.parse(reply));
};
