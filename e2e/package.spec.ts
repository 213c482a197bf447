import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { heading } from "./support/shell.ts";

const [, EXAMPLE] = /```js\n(.*?)```/s.exec(readFileSync("docs/command-line.md", "utf8"));

let folder;
const sh = (command, cwd = folder) =>
  execFileSync("sh", ["-c", command], { cwd, encoding: "utf8", stdio: "pipe" });

test.beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "petriloom-"));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
});
test.afterEach(() => rmSync(folder, { recursive: true }));

async function expectToWork(page, source) {
  sh(`npm install --prefer-offline --no-audit --no-fund "${source}"`);
  const command = join(folder, "node_modules/.bin/petriloom");
  sh(`${command} generate mesh --size 16 -o mesh.petri.json`);
  const { run } = JSON.parse(
    sh(`${command} run mesh.petri.json --until 100 --workers 2 --protocol window --json`),
  );
  expect(run).toMatchObject({ workers: 2, protocol: "window" });

  for (const name of ["example.js", "example.ts"]) writeFileSync(join(folder, name), EXAMPLE);
  expect(sh("node example.js")).toMatch(/halfWidth.*mean.*2\.96631/s);
  const check = `${resolve("node_modules/.bin/tsc")} --noEmit --strict --module nodenext example.ts`;
  sh(check);
  writeFileSync(join(folder, "example.ts"), EXAMPLE.replace("until:", "untill:"));
  expect(() => sh(check)).toThrow();

  const server = spawn(command, ["--port", "0"], { cwd: folder });
  try {
    const url = String(await once(server.stdout, "data")).trim();
    await page.goto(url);
    await expect(heading(page)).toHaveText("Web shop");
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
    expect((await page.request.get(`${url}..%2F..%2Fpackage.json`)).status()).toBe(404);
  } finally {
    server.kill();
  }
}

test("the tarball holds only what it needs, and works in an empty folder", async ({ page }) => {
  test.slow();
  const [{ filename, files }] = JSON.parse(
    sh(`npm pack --ignore-scripts --json --pack-destination "${folder}"`, "."),
  );
  const others = files
    .map(({ path }) => path)
    .filter((path) => !/^dist\/(app|node|types)\//.test(path));
  expect(others.sort()).toEqual(["LICENSE", "README.md", "package.json"]);
  await expectToWork(page, join(folder, filename));
});

test("an install from the git URL builds itself and works", async ({ page }) => {
  test.skip(!process.env.PETRILOOM_GIT_INSTALL, "PETRILOOM_GIT_INSTALL is not set");
  test.setTimeout(400_000);
  await expectToWork(page, `git+${pathToFileURL(".")}`);
});
