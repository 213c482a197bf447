import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { Plugin } from "vite";

const TSC = "node_modules/@typescript/native/bin/tsc";
const OPTIONS =
  "--ignoreConfig --strict --target es2023 --module esnext --moduleResolution bundler --allowImportingTsExtensions --skipLibCheck --types node";

function tsc(...args: string[]): string {
  return execFileSync(process.execPath, [TSC, ...OPTIONS.split(" "), ...args], {
    encoding: "utf8",
  });
}

/** Writes the declarations that the package's API needs, and no others, to dist/types. */
export function apiTypes(): Plugin {
  return {
    name: "api-types",
    apply: "build",
    writeBundle() {
      const all = resolve(mkdtempSync("dist/.types-"));
      const sources = ["src/api/index.ts", "src/kernel/wasm.d.ts"];
      tsc(...sources, "--declaration", "--emitDeclarationOnly", "--rootDir", ".", "--outDir", all);
      rmSync("dist/types", { recursive: true, force: true });
      for (const file of tsc(join(all, "src/api/index.d.ts"), "--noEmit", "--listFilesOnly").split(
        /\r?\n/,
      )) {
        const name = relative(join(all, "src"), file);
        if (file && !name.startsWith("..")) cpSync(file, join("dist/types", name));
      }
      rmSync(all, { recursive: true });
    },
  };
}
