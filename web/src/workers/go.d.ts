// Go's own glue for WebAssembly, which "make web" copies from the Go that built the module.

declare module "*/wasm_exec.js";

declare const Go: new () => { importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): Promise<void> };
