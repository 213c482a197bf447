import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fixtureText, readFixture } from "../../testing/fixtures.ts";
import { immediate, modelOf, place, transition } from "../../testing/net.ts";
import { parseXml } from "../xml.ts";
import { PRINT } from "./picture.ts";
import { svgWriter } from "./svg.ts";
import { tikzWriter } from "./tikz.ts";

const SAMPLE = "version-1.petri.json";
const { model } = readFixture(SAMPLE);
const svg = (...args) => parseXml(svgWriter.write(...args).text);
const texts = (root) => root.all("text").map(({ text }) => text);

test("a figure shows names, captions, LPs, notes and the initial marking", () => {
  const root = svg(model);
  expect(texts(root)).toEqual(
    expect.arrayContaining(["Idle", "Seat", "Front · Processor 1", "tea", "≤ 5"]),
  );
  expect(texts(root).join(" ")).toContain("Three guests share two servers at the bar.");
  expect(root.all("circle").filter((dot) => dot.get("fill") === PRINT.ink)).toHaveLength(3);
});

test("a subnet can be drawn by itself", () => {
  expect(texts(svg(model, "table"))).toEqual(["Seat", "leave", "uniform(1, 2)"]);
});

test("names stay text", () => {
  const name = "<script>&\\input{x}%^^5c$_#";
  const net = modelOf(place(name), place("排队", 0, { x: 200 }));
  expect(texts(svg(net))).toEqual([name, "排队"]);
  const { text, problems } = tikzWriter.write(net);
  expect(text).toContain(
    String.raw`{\textless{}script\textgreater{}\&\textbackslash{}input\{x\}\%\textasciicircum{}\textasciicircum{}5c\$\_\#};`,
  );
  expect(problems[0].message).toMatch(/pdfLaTeX lacks some letters of 排队/);
});

test("a wide net is scaled to lengths that TeX can hold, and a half-finished one is drawn", () => {
  const net = modelOf(place("A", "1 +", { x: 1e5 }), transition("t", immediate, "A -> gone"));
  const across = [...tikzWriter.write(net).text.matchAll(/\(([\d.]+),/g)].map(([, x]) => Number(x));
  expect(Math.max(...across)).toBeLessThan(16_000);
});

test("an empty sheet and a vast array are refused", () => {
  expect(() => svg(modelOf())).toThrow(/nothing to draw/);
  const vast = readFixture(SAMPLE, fixtureText(SAMPLE).replace('"columns":"2"', '"columns":"1e6"'));
  expect(() => svg(vast.model)).toThrow(/more than 100,000/);
});

test("figures have the colours of the page's light theme", () => {
  const [light] = readFileSync(new URL("../../ui/theme.css", import.meta.url), "utf8").split(
    "data-theme",
  );
  const { font, series, ...colours } = PRINT;
  for (const colour of [...series, ...Object.values(colours)]) expect(light).toContain(colour);
});

const LATIN = modelOf(place("Obsługa zamówień będzie"), place("«þą» Ðđ Ŋ", 0, { x: 200 }));

test("letters beyond TeX's first encoding switch to a wider one", () => {
  const { text, problems } = tikzWriter.write(LATIN);
  expect([text.includes("fontencoding{T1}"), problems]).toEqual([true, []]);
});

test.skipIf(spawnSync("pdflatex", ["--version"]).error)("and pdfLaTeX sets them", () => {
  const cwd = mkdtempSync(join(tmpdir(), "petriloom-"));
  writeFileSync(join(cwd, "net.tikz"), tikzWriter.write(LATIN).text);
  const document = String.raw`\documentclass{article}\usepackage{tikz}\begin{document}\input{net.tikz}\end{document}`;
  const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", document], { cwd });
  rmSync(cwd, { recursive: true });
  expect(status, String(stdout)).toBe(0);
});
