import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

const MODULE = "virtual:kernel-wasm";
const FOLDER = "src/kernel/wasm";
const SHARED_SOURCES = ["src/kernel/codes.ts", "src/compile/codes.ts", "package-lock.json"];
const CACHE = "node_modules/.cache/petriloom";
const OPTIONS = [
  "-O3",
  "--converge",
  "--noAssert",
  "--exportTable",
  "--runtime",
  "stub",
  "--use",
  "abort=",
  "--debug",
];

/** Compiles the kernel's AssemblyScript, or takes it from the cache if no source has changed. */
async function compileKernel(sources: readonly string[]): Promise<Buffer> {
  const hash = createHash("sha256").update(OPTIONS.join(" "));
  for (const source of sources) hash.update(readFileSync(source));
  const cached = join(CACHE, `${hash.digest("hex")}.wasm`);
  if (!existsSync(cached)) {
    const { default: asc } = await import("assemblyscript/asc");
    const partial = `${cached}.${process.pid}.wasm`;
    mkdirSync(CACHE, { recursive: true });
    const { error, stderr } = await asc.main([join(FOLDER, "index.ts"), "-o", partial, ...OPTIONS]);
    if (error) throw new Error(stderr.toString());
    renameSync(partial, cached);
  }
  return readFileSync(cached);
}

/** Shared by the bundles of one build, which load the module side by side. */
let compiling: Promise<Buffer> | undefined;

/** Offers the kernel's WebAssembly as a module, so that it travels inside every bundle that needs it. */
export function kernelWasm(): Plugin {
  return {
    name: "kernel-wasm",
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    watchChange() {
      compiling = undefined;
    },
    async load(id) {
      if (id !== `\0${MODULE}`) return undefined;
      const own = readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).filter((name) =>
        name.endsWith(".ts"),
      );
      const sources = [...own.sort().map((name) => join(FOLDER, name)), ...SHARED_SOURCES];
      compiling ??= compileKernel(sources);
      return `export default "${(await compiling).toString("base64")}";`;
    },
  };
}
