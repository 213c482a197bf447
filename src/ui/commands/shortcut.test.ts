import { expect, it } from "vitest";
import { matches } from "./shortcut.ts";

const stroke = (key, code, held = {}) => ({
  key,
  code,
  ctrlKey: false,
  metaKey: false,
  shiftKey: false,
  altKey: false,
  ...held,
});

it("Mod is Ctrl or Command, and other modifiers must agree", () => {
  expect(matches("Mod+Z", stroke("z", "KeyZ", { metaKey: true }))).toBe(true);
  expect(matches("Mod+Z", stroke("Z", "KeyZ", { ctrlKey: true, shiftKey: true }))).toBe(false);
  expect(matches("P", stroke("p", "KeyP", { ctrlKey: true }))).toBe(false);
});

it("a German keyboard undoes with the key that is labelled Z", () => {
  expect(matches("Mod+Z", stroke("z", "KeyY", { ctrlKey: true }))).toBe(true);
  expect(matches("Mod+Y", stroke("z", "KeyY", { ctrlKey: true }))).toBe(false);
});

it("a Russian keyboard and shifted digits go by position", () => {
  expect(matches("P", stroke("з", "KeyP"))).toBe(true);
  expect(matches("Shift+1", stroke("!", "Digit1", { shiftKey: true }))).toBe(true);
});

it("a sign matches with or without Shift", () => {
  expect(matches("?", stroke("?", "Slash", { shiftKey: true }))).toBe(true);
  expect(matches("Mod++", stroke("+", "NumpadAdd", { ctrlKey: true }))).toBe(true);
});
