// The firing intervals of TINA's time Petri nets, which say when a transition may fire and not how likely that is.

import { deterministicLaw, exponentialLaw, lawOf } from "../../model/laws/index.ts";
import { unless } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";
import type { Firing } from "./pipe.ts";

export const INTERVALS_REMARK =
  "Firing intervals are approximated by laws: uniform over the interval, or its start plus an exponential delay of mean 1 if it has no end. The untimed game and the analysis ignore them, and so may find markings that the intervals rule out";

export function intervalFiring(node: XmlElement): Firing | undefined {
  const [interval] = node.all("delay", "interval");
  if (!interval) return undefined;
  const [from, to] = interval.children.map(({ text }) =>
    text.trim() === "infty" ? Infinity : node.numberIn(text.trim(), "the bound"),
  );
  if (!(from >= 0 && from < Infinity && to >= from))
    node.fail("has a firing interval that is empty or lacks a bound.");
  if (to === Infinity)
    return {
      timing: { kind: "race", delay: { ...exponentialLaw(1), shift: unless(String(from), "0") } },
    };
  const delay = from === to ? deterministicLaw(from) : lawOf("uniform", String(from), String(to));
  return { timing: { kind: "race", delay } };
}
