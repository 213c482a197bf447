import react from "@vitejs/plugin-react";
import type { UserConfig } from "vite";
import { defineConfig } from "vitest/config";
import { ISOLATION_HEADERS } from "./src/cli/isolation.ts";
import { kernelWasm } from "./vite.wasm.ts";

const page: UserConfig = {
  base: "./",
  server: { headers: ISOLATION_HEADERS },
  worker: { format: "es", plugins: () => [kernelWasm()] },
  build: { outDir: "dist/app", chunkSizeWarningLimit: 1600 },
};

const benchPage: UserConfig = {
  ...page,
  root: "src/bench/page",
  build: { ...page.build, outDir: "../../../dist/bench/page", emptyOutDir: true },
};

/** Chunks lie beside the entries, so that any of them finds worker.js and ../app. */
function nodeBundle(outDir: string, entries: Record<string, string>): UserConfig {
  const input = { ...entries, worker: "src/cli/worker.ts" };
  const output = { chunkFileNames: "[name]-[hash].js" };
  return {
    publicDir: false,
    build: { outDir, target: "node20", rolldownOptions: { input, output } },
  };
}

function target(mode: string, forNode: boolean | undefined): UserConfig {
  if (mode === "bench") {
    return forNode
      ? nodeBundle("dist/bench/node", {
          bench: "src/bench/main.ts",
          "read-once": "src/bench/read-once.ts",
        })
      : benchPage;
  }
  return forNode ? nodeBundle("dist/node", { petriloom: "src/cli/main.ts" }) : page;
}

export default defineConfig(({ mode, isSsrBuild }) => ({
  ...target(mode, isSsrBuild),
  plugins: [react(), kernelWasm()],
  logLevel: "warn",
  test: {
    include: ["src/**/*.test.{ts,tsx}"],
    globalSetup: "src/testing/build.ts",
    testTimeout: 120_000,
  },
}));
