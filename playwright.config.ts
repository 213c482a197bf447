import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./src/bench/chromium.ts";

const port = process.env.PETRILOOM_TEST_PORT ?? "4199";
const url = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: "e2e",
  timeout: 90_000,
  expect: { timeout: 15_000 },
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  reporter: "list",
  use: {
    actionTimeout: 15_000,
    baseURL: url,
    // Storing the site for use offline would slow every test. Those of hosting allow it.
    serviceWorkers: "block",
    viewport: { width: 1280, height: 720 },
    launchOptions: chromiumOptions({ prefersShell: true }),
  },
  webServer: { command: `node dist/node/petriloom.js serve --port ${port}`, url },
});
