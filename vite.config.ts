import react from "@vitejs/plugin-react";
import type { UserConfig } from "vite";
import { defineConfig } from "vitest/config";
import { ISOLATION_HEADERS } from "./src/cli/isolation.ts";

const page: UserConfig = {
  base: "./",
  plugins: [react()],
  server: { headers: ISOLATION_HEADERS },
  worker: { format: "es" },
  build: { outDir: "dist/app", chunkSizeWarningLimit: 1600 },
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
  if (!forNode) return page;
  if (mode === "bench") return nodeBundle("dist/bench", { bench: "src/bench/main.ts" });
  return nodeBundle("dist/node", { petriloom: "src/cli/main.ts" });
}

export default defineConfig(({ mode, isSsrBuild }) => ({
  ...target(mode, isSsrBuild),
  logLevel: "warn",
  test: {
    include: ["src/**/*.test.{ts,tsx}"],
    globalSetup: "src/testing/build.ts",
    testTimeout: 120_000,
  },
}));
