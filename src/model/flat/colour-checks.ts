import type { Problem } from "../problem.ts";
import { listNames } from "./list-names.ts";
import type { FlatArc, FlatNet } from "./types.ts";

/** Warns of transitions whose every mode takes a colour from a place that only ever holds others. */
export function checkColours({ colours, places, transitions }: FlatNet): Problem[] {
  if (colours.length === 0) return [];
  const supplied = places.map(
    ({ holdings }) =>
      new Set(holdings.flatMap(({ colour, initial }) => (initial > 0 ? colour : []))),
  );
  for (const { modes } of transitions)
    for (const { output } of modes)
      for (const { place, colour } of output) supplied[place].add(colour);
  const isLacking = ({ place, colour, count }: FlatArc): boolean =>
    typeof count === "number" && supplied[place].size > 0 && !supplied[place].has(colour);
  const nameOf = (colour: number): string => colours[colour]?.name ?? "plain";
  return transitions.flatMap(({ name, element, modes }): Problem | [] => {
    const lacking =
      modes.every(({ input }) => input.some(isLacking)) && modes[0].input.find(isLacking);
    if (!lacking) return [];
    const [place, held] = [places[lacking.place], [...supplied[lacking.place]]];
    const message = `Transition ${name} can never fire: it takes ${nameOf(lacking.colour)} tokens from ${place.name}, which only ever holds ${listNames(held.map(nameOf))} ones. Change the arc's colour.`;
    const fix = {
      kind: "take colour",
      place: place.element,
      from: colours[lacking.colour]?.id,
      to: colours[held[0]]?.id,
    } as const;
    return { severity: "warning", element, message, fix };
  });
}
