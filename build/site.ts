import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import type { Plugin } from "vite";
import { CONTENT_POLICY, SITE_HEADERS } from "../src/cli/headers.ts";
import { MANUAL } from "../src/ui/features/help/manual.ts";

export const SERVICE_WORKER = "service-worker.js";
export const LICENCES = "third-party-licences.txt";

const POLICY = { "http-equiv": "Content-Security-Policy", content: CONTENT_POLICY };

function manualPage(page: string, title: string): string {
  const markdown = readFileSync(`docs/${page}.md`, "utf8");
  const body = new Marked(gfmHeadingId()).parse(markdown, { async: false });
  const links = MANUAL.map(
    (each) =>
      `<a href="${each.page}.html"${each.page === page ? ' aria-current="page"' : ""}>${each.title}</a>`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="${POLICY["http-equiv"]}" content="${POLICY.content}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="manual.css">
<title>${title} · Petriloom</title>
<nav aria-label="Manual"><a href="../"><strong>Petriloom</strong></a>${links.join("")}</nav>
<main>${body
    .replaceAll("../public/", "../")
    .replace(/(href="[\w-]+)\.md/g, "$1.html")
    .replace(/<(pre|table)>/g, '<$1 tabindex="0">')}</main>
</html>
`;
}

/** Completes the built site: its content security policy, the manual, and the service worker's list. */
export function site(): Plugin {
  return {
    name: "site",
    apply: "build",
    transformIndexHtml: () => [{ tag: "meta", attrs: POLICY }],
    generateBundle() {
      const emit = (name: string, source: string | Uint8Array): string =>
        this.emitFile({ type: "asset", fileName: `docs/${name}`, source });
      for (const { page, title } of MANUAL) emit(`${page}.html`, manualPage(page, title));
      for (const name of readdirSync("docs").filter((each) => !each.endsWith(".md")))
        emit(name, readFileSync(join("docs", name)));
    },
    writeBundle({ dir = "" }) {
      const files = readdirSync(dir, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile() && ![SERVICE_WORKER, LICENCES].includes(entry.name))
        .map((entry) => relative(dir, join(entry.parentPath, entry.name)).replaceAll(sep, "/"))
        .sort();
      const hash = createHash("sha256");
      for (const file of files) hash.update(readFileSync(join(dir, file)));
      const build = { version: hash.digest("hex").slice(0, 16), files, headers: SITE_HEADERS };
      const script = join(dir, SERVICE_WORKER);
      writeFileSync(
        script,
        `const BUILD = ${JSON.stringify(build)};\n${readFileSync(script, "utf8")}`,
      );
    },
  };
}
