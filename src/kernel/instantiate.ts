import binary from "virtual:kernel-wasm";
import type { Core, CoreHost } from "./wasm-interface.ts";

let compiled: WebAssembly.Module | undefined;

/** A core with a memory of its own. */
export function instantiate(host: CoreHost): Core {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(binary), (byte) => byte.charCodeAt(0)));
  return new WebAssembly.Instance(compiled, { host }).exports as unknown as Core;
}
