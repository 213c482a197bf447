import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";

test("the linter rejects upward imports, cycles and unlisted folders, and nothing else", () => {
  const folder = mkdtempSync(join(tmpdir(), "layers-"));
  const imports = {
    "model/up.ts": "../kernel/plain.ts",
    "kernel/down.ts": "../model/plain.ts",
    "ui/shared/state/up.ts": "../../features/run/plain.ts",
    "ui/features/run/up.ts": "../play/plain.ts",
    "ui/features/play/down.ts": "../run/plain.ts",
    "stats/one.ts": "./other.ts",
    "stats/other.ts": "./one.ts",
    "unlisted/any.ts": "../model/plain.ts",
  };
  for (const [name, target] of Object.entries(imports)) {
    const file = join(folder, "src", name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `import type { B } from "${target}";\nexport type A = B;`);
    writeFileSync(join(dirname(file), "plain.ts"), "export type B = number;");
  }
  const command = resolve("node_modules/dependency-cruiser/bin/dependency-cruise.mjs");
  const { status, stdout } = spawnSync(
    process.execPath,
    [command, "src", "--config", resolve(".dependency-cruiser.js")],
    { cwd: folder, encoding: "utf8" },
  );
  rmSync(folder, { recursive: true });
  expect(status).toBeGreaterThan(0);
  expect([...stdout.matchAll(/: \S*?src\/(\S+\.ts)/g)].map(([, name]) => name).sort()).toEqual([
    "model/up.ts",
    "stats/one.ts",
    "ui/features/run/up.ts",
    "ui/shared/state/up.ts",
    "unlisted/any.ts",
  ]);
});
