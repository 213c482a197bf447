// Says where the structure of a net does not settle what a probe measures.

import { listNames } from "../flat/list-names.ts";
import type { FlatNet, FlatProbe } from "../flat/types.ts";
import type { Problem } from "../problem.ts";
import type { Cell } from "./flow-graph.ts";
import { mayOvertake, type Step } from "./joins.ts";
import { routeOf } from "./route.ts";

/** Of each kind, for one probe. */
const MOST_WARNINGS = 3;
/** So many joins are looked at for overtaking. */
const MOST_JOINS = 20;

export interface Ambiguity {
  /** The cause and the way out. */
  readonly text: string;
  /** It ends when the user puts their places on the route or takes them off. */
  readonly cells: readonly Cell[];
}

export function ambiguitiesOf(net: FlatNet, probe: FlatProbe): Ambiguity[] {
  const { from, to, through } = probe;
  const { steps, joins, forks, unsure } = routeOf(net, probe);
  const names = (cells: readonly Cell[]): string =>
    listNames(
      cells.map(({ place, colour }) => {
        const { name, holdings } = net.places[place];
        return holdings.length > 1 ? `${name} (${net.colours[colour]?.name ?? "plain"})` : name;
      }),
    );
  const nameOf = ({ binding }: Step): string => net.transitions[binding.transition].name;
  const settled = new Set([from.place, to.place, ...through]);
  const isOpen = (branches: readonly Cell[]): boolean =>
    branches.length > 1 && branches.some(({ place }) => !settled.has(place));
  const moving = [...steps.values()].filter(({ outputs }) => outputs.length > 0);
  const wayOut = "Take the place that does not hold the job off the route, or confirm the route.";
  return [
    moving
      .filter((step) => isOpen(step.inputs) && !joins.has(step))
      .map((step) => ({
        cells: step.inputs,
        text: `${nameOf(step)} takes different jobs from ${names(step.inputs)}, and goes on with the timestamp of one at random. ${wayOut}`,
      })),
    moving
      .filter((step) => isOpen(step.outputs) && !forks.has(step))
      .map((step) => ({
        cells: step.outputs,
        text: `${nameOf(step)} forks into ${names(step.outputs)}, which are not joined before ${net.places[to.place].name}, so a job may be timed more than once. ${wayOut}`,
      })),
    [...joins]
      .filter((step) => isOpen(step.inputs))
      .slice(0, MOST_JOINS)
      .filter((step) => mayOvertake(net, steps, step))
      .map((step) => ({
        cells: step.inputs,
        text: `jobs can overtake each other on the way to ${names(step.inputs)}, so ${nameOf(step)} may join parts of different jobs. That is sooner than a job that waits for its own parts would end. Give each job a colour of its own, or confirm the route.`,
      })),
    unsure.map((cell) => ({
      cells: [cell],
      text: `${names([cell])} has tokens before any job comes, so it is taken for a resource and not for a branch of the job. Put it on the route, or confirm the route.`,
    })),
  ].flatMap((ofKind) => ofKind.slice(0, MOST_WARNINGS));
}

export function probeWarnings(net: FlatNet, probe: FlatProbe): Problem[] {
  const { cells, isConnected } = routeOf(net, probe);
  const [start, end] = [probe.from, probe.to].map(({ place }) => net.places[place].name);
  const onRoute = new Set(cells.map(({ place }) => place));
  const astray = probe.through.filter((place) => !onRoute.has(place));
  const texts = ambiguitiesOf(net, probe).map(({ text }) => `has an ambiguous route: ${text}`);
  const [first, last] = [probe.from, probe.to].map(({ place }) =>
    cells.filter((cell) => cell.place === place),
  );
  if (
    isConnected &&
    probe.from.on === "entry" &&
    first.every(({ producers }) => producers.length === 0)
  ) {
    texts.push(`measures nothing: no arc brings tokens to ${start}. Start it on leaving instead.`);
  } else if (
    isConnected &&
    probe.to.on === "exit" &&
    last.every(({ consumers }) => consumers.length === 0)
  ) {
    texts.push(`measures nothing: no arc takes tokens from ${end}. End it on entering instead.`);
  } else if (!isConnected) {
    texts.push(
      `measures nothing: no token that it rides on can get from ${start} to ${end}. Check its ends, its colours and the places taken off its route.`,
    );
  } else if (astray.length > 0) {
    const names = listNames(astray.map((place) => net.places[place].name));
    texts.push(
      `is told to go through ${names}, but no way from ${start} to ${end} leads there. Add the places between, or reset the route.`,
    );
  }
  return [...new Set(texts)].map((text) => ({
    severity: "warning",
    message: `Probe ${probe.name} ${text}`,
    element: probe.element,
  }));
}
