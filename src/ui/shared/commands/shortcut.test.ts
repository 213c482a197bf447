import { expect, it } from "vitest";
import { matchesShortcut } from "./shortcut.ts";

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
  expect(matchesShortcut("Mod+Z", stroke("z", "KeyZ", { metaKey: true }))).toBe(true);
  expect(matchesShortcut("Mod+Z", stroke("Z", "KeyZ", { ctrlKey: true, shiftKey: true }))).toBe(
    false,
  );
  expect(matchesShortcut("P", stroke("p", "KeyP", { ctrlKey: true }))).toBe(false);
});

it("a German keyboard undoes with the key that is labelled Z", () => {
  expect(matchesShortcut("Mod+Z", stroke("z", "KeyY", { ctrlKey: true }))).toBe(true);
  expect(matchesShortcut("Mod+Y", stroke("z", "KeyY", { ctrlKey: true }))).toBe(false);
});

it("a Russian keyboard and shifted digits go by position", () => {
  expect(matchesShortcut("P", stroke("з", "KeyP"))).toBe(true);
  expect(matchesShortcut("Shift+1", stroke("!", "Digit1", { shiftKey: true }))).toBe(true);
});

it("a sign matches with or without Shift", () => {
  expect(matchesShortcut("?", stroke("?", "Slash", { shiftKey: true }))).toBe(true);
  expect(matchesShortcut("Mod++", stroke("+", "NumpadAdd", { ctrlKey: true }))).toBe(true);
});
