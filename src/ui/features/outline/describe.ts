// Describes nodes and arcs in words.

import { findColour } from "../../../model/colours/of-draft.ts";
import type { DraftView } from "../../../model/draft.ts";
import { multisetText } from "../../../model/edits/properties/inscription.ts";
import { exponential } from "../../../model/laws/exponential.ts";
import { headOf } from "../../../model/path.ts";
import type { Arc, Law, NetNode, Place, Transition } from "../../../model/types.ts";
import { counted } from "../../shared/widgets/format.ts";

function lawText({ kind, args, shift }: Law): string {
  const values = Object.entries(args).map(([name, value]) =>
    Array.isArray(value) ? counted(value.length, "value") : `${name} ${value}`,
  );
  const law = [kind === exponential.kind ? "" : kind, values.join(", ")].join(" ").trim();
  return shift ? `${law}, shift ${shift}` : law;
}

function placeText(draft: DraftView, { tokens, queueing, marking }: Place): string {
  const held = tokens
    .filter(({ initial }) => initial !== "0")
    .map(({ initial, colour }) => {
      const noun = findColour(draft, colour)?.name ?? (initial === "1" ? "token" : "tokens");
      return `${initial} ${noun}`;
    });
  const kind = queueing ? `Queueing place, ${lawText(queueing.service)}` : "Place";
  return `${kind}, ${[marking ?? [], held].flat().join(" and ") || "empty"}`;
}

function transitionText({ timing }: Transition): string {
  if (timing.kind === "immediate") return "Immediate transition";
  return `${timing.kind === "race" ? "Timed" : "Three-phase"} transition, ${lawText(timing.delay)}`;
}

/** What a node is, in words. */
export function nodeText(draft: DraftView, node: NetNode): string {
  if (node.type === "place") return placeText(draft, node);
  if (node.type === "transition") return transitionText(node);
  const subnet = draft.find("subnet", node.definition)?.name ?? "a missing subnet";
  return `${node.array ? `A ${node.array.shape}` : "An instance"} of ${subnet}`;
}

/** An arc as seen from one of its ends, as in "to serve" or "inhibits arrive". */
export function arcText(draft: DraftView, node: NetNode, arc: Arc): string {
  const isAtPlace = headOf(arc.place) === node.id;
  const other = (isAtPlace ? arc.transition : arc.place).split("/").map((step) => {
    const element = draft.get(headOf(step));
    return element && "name" in element ? element.name : "?";
  });
  const inhibition = isAtPlace ? "inhibits" : "inhibited by";
  const way =
    arc.kind === "inhibitor" ? inhibition : isAtPlace === (arc.kind === "input") ? "to" : "from";
  const count =
    arc.terms?.length === 1 && arc.terms[0].count !== "1" ? ` ×${arc.terms[0].count}` : "";
  const multiset = multisetText(draft, arc);
  return `${way} ${other.join(".")}${multiset ? ` ${multiset}` : count}`;
}
