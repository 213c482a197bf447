import { resolve } from "node:path";
import react from "@vitejs/plugin-react";
import { mergeConfig, type UserConfig } from "vite";
import { defineConfig } from "vitest/config";
import { apiTypes } from "./build/api-types.ts";
import { kernelWasm } from "./build/kernel-wasm.ts";
import { LICENCES, SERVICE_WORKER, site } from "./build/site.ts";
import { ISOLATION_HEADERS } from "./src/cli/headers.ts";

const checks = { bundlerTimings: false };

const page: UserConfig = {
  base: "./",
  server: { headers: ISOLATION_HEADERS },
  worker: { format: "es", plugins: () => [kernelWasm()], rolldownOptions: { checks } },
  build: { outDir: "dist/app", chunkSizeWarningLimit: 1600 },
};

const app: UserConfig = {
  ...page,
  plugins: [site()],
  build: {
    ...page.build,
    license: { fileName: LICENCES },
    assetsInlineLimit: 0,
    // Styles are small, and one sheet keeps their order the same however the parts come in.
    cssCodeSplit: false,
    rolldownOptions: {
      input: { index: "index.html", service: "src/ui/features/offline/service.worker.ts" },
      output: {
        // A service worker controls the folder that it lies in.
        entryFileNames: ({ name }) =>
          name === "service" ? SERVICE_WORKER : "assets/[name]-[hash].js",
      },
    },
  },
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
    // Every install then has the page's very mathematics, and no thread loads hundreds of packages.
    ssr: {
      noExternal: [
        /^@stdlib\//,
        "@wasmgroundup/emit",
        "delaunator",
        "robust-predicates",
        "debug",
        "ms",
      ],
    },
    build: {
      outDir,
      target: "node20",
      license: { fileName: LICENCES },
      rolldownOptions: { input, output },
    },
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
  if (!forNode) return app;
  const entries = { petriloom: "src/cli/main.ts", api: "src/api/index.ts" };
  return { ...nodeBundle("dist/node", entries), plugins: [apiTypes()] };
}

export default defineConfig(({ mode, isSsrBuild }) =>
  mergeConfig(target(mode, isSsrBuild), {
    plugins: [react(), kernelWasm()],
    logLevel: "warn",
    build: { rolldownOptions: { checks } },
    test: {
      include: ["{src,build}/**/*.test.{ts,tsx}"],
      globalSetup: resolve("src/testing/build.ts"),
      testTimeout: 120_000,
      maxWorkers: "100%",
      isolate: false,
    },
  }),
);
