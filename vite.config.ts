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

function nodeBundle(outDir: string, input: Record<string, string>): UserConfig {
  return {
    publicDir: false,
    build: { outDir, target: "node20", rolldownOptions: { input } },
  };
}

export default defineConfig(({ isSsrBuild }) => ({
  ...(isSsrBuild ? nodeBundle("dist/node", { petriloom: "src/cli/main.ts" }) : page),
  logLevel: "warn",
  test: { include: ["src/**/*.test.{ts,tsx}"], testTimeout: 120_000 },
}));
