// Says where the structure of a net does not settle what a probe measures.

import { listNames } from "../flat/checks.ts";
import type { FlatNet, FlatProbe } from "../flat/types.ts";
import type { Problem } from "../problem.ts";
import type { Cell } from "./flow-graph.ts";
import type { Step } from "./joins.ts";
import { routeOf } from "./route.ts";

/** Of each kind, for one probe. */
const MOST_WARNINGS = 3;

export function probeWarnings(net: FlatNet, probe: FlatProbe): Problem[] {
  const { from, to, through } = probe;
  const { cells, starts, steps, joins, forks, unsure } = routeOf(net, probe);
  const [start, end] = [from, to].map(({ place }) => net.places[place].name);
  const names = (some: readonly Cell[]): string =>
    listNames(
      some.map(({ place, colour }) => {
        const { name, holdings } = net.places[place];
        return holdings.length > 1 ? `${name} (${net.colours[colour]?.name ?? "plain"})` : name;
      }),
    );
  const nameOf = ({ binding }: Step): string => net.transitions[binding.transition].name;
  const isOpen = (branches: readonly Cell[]): boolean =>
    branches.length > 1 &&
    !branches.every(({ place }) => [from.place, to.place, ...through].includes(place));
  const onRoute = new Set(cells.map(({ place }) => place));
  const moving = [...steps.values()].filter(({ outputs }) => outputs.length > 0);
  const isStay = from.place === to.place && from.on === "entry" && to.on === "exit";
  const arrives = moving.some(({ outputs }) => outputs.some(({ place }) => place === to.place));

  const kinds: string[][] =
    starts.length === 0 || !(isStay || arrives)
      ? [
          [
            `measures nothing: no token that it rides on can get from ${start} to ${end}. Check its ends, its colours and the places taken off its route.`,
          ],
        ]
      : [
          moving
            .filter((step) => isOpen(step.inputs) && !joins.has(step))
            .map(
              (step) =>
                `has an ambiguous route: ${nameOf(step)} takes different jobs from ${names(step.inputs)}, and goes on with the timestamp of one at random. Take the place that does not hold the job off the route, or confirm them all.`,
            ),
          moving
            .filter((step) => isOpen(step.outputs) && !forks.has(step))
            .map(
              (step) =>
                `has an ambiguous route: ${nameOf(step)} forks into ${names(step.outputs)}, which are not joined before ${end}, so a job may be timed more than once. Take the place that does not hold the job off the route, or confirm them all.`,
            ),
          unsure.map(
            (cell) =>
              `has an ambiguous route: ${names([cell])} has tokens before any job comes, so it is taken for a resource and not for a branch of the job. Put it on the route, or confirm that it is off.`,
          ),
          through
            .filter((place) => !onRoute.has(place))
            .map(
              (place) =>
                `is told to go through ${net.places[place].name}, which is on no way from ${start} to ${end}. Add the places between, or reset the route.`,
            ),
        ];
  return kinds
    .flatMap((texts) => [...new Set(texts)].slice(0, MOST_WARNINGS))
    .map((text) => ({
      severity: "warning",
      message: `Probe ${probe.name} ${text}`,
      element: probe.element,
    }));
}
