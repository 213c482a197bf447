import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { chromium, type LaunchOptions } from "@playwright/test";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
/** Chromium without its windows and toolbars, which cost each new page a second of processor time. */
const HEADLESS_SHELL = "chromium-headless-shell";

/** The one that PETRILOOM_CHROMIUM names, else one on PATH, else Playwright's, installed if need be. */
function findChromium(names: readonly string[]): string {
  const setting = process.env.PETRILOOM_CHROMIUM;
  if (setting) {
    if (existsSync(setting)) return setting;
    throw new Error(`PETRILOOM_CHROMIUM names ${setting}, which does not exist.`);
  }
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = [...onPath, chromium.executablePath()].find((path) => existsSync(path));
  if (found) return found;
  const playwright = createRequire(import.meta.url).resolve("@playwright/test/cli");
  execFileSync(process.execPath, [playwright, "install", "chromium"], { stdio: "inherit" });
  return chromium.executablePath();
}

/** This list takes the place of Playwright's own. */
const FEATURES_OFF = [
  // The address bar's pages, which would cost every test a second of processor time.
  ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup"],
  // What goes to the network unasked.
  [
    "AimEnabled",
    "MediaRouter",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PreconnectToSearch",
  ],
  // What gets in the way of driving a page.
  [
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsUpgrades",
    "PaintHolding",
  ],
].flat();

/** How the browser tests and benchmarks start Chromium: without a GPU, and off the network. */
export function chromiumOptions({ prefersShell = false } = {}): LaunchOptions {
  return {
    executablePath: findChromium(prefersShell ? [HEADLESS_SHELL, ...NAMES] : NAMES),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-sync",
      `--disable-features=${FEATURES_OFF.join()}`,
    ],
  };
}
