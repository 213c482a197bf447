// Which transitions of a game can fire now, and why the others cannot.

import { conditionsOf } from "../compile/conditions.ts";
import { evaluator } from "../expression/formula.ts";
import { Readiness } from "../kernel/codes.ts";
import { listNames } from "../model/flat/list-names.ts";
import type { FlatArc, FlatMode, Value } from "../model/flat/types.ts";
import { contenderOf, PLAIN } from "../model/flat/types.ts";
import type { Game } from "./game.ts";
import { MOST_BINDINGS } from "./limits.ts";

export interface ModeStatus {
  /** The kernel's index, by which it is forced. */
  readonly mode: number;
  readonly name: string;
  /** Why it cannot fire now. Empty if it can. */
  readonly obstacles: readonly string[];
}

const MOST_COLOURS_LISTED = 50;

/**
 * For each mode of a transition; of its bindings, those that can fire, or else those that are closest
 * to it. The kernel decides whether one can fire; this explains why not.
 */
export function modeStatusesOf(game: Game, transition: number): ModeStatus[] {
  const { net, firstMode } = game.decoder.compiled;
  const { core, at } = game.stepper.kernel;
  const { modes } = net.transitions[transition];
  const readinessOf = (position: number): Readiness =>
    core.readinessOf(at.modes[firstMode[transition] + position]);
  const statusOf = (position: number): ModeStatus => {
    const [flat, readiness] = [modes[position], readinessOf(position)];
    const obstacles =
      readiness === Readiness.outranked
        ? [priorityObstacle(game)]
        : readiness === Readiness.ready
          ? []
          : obstaclesOf(game, transition, flat);
    return { mode: firstMode[transition] + position, name: flat.name, obstacles };
  };
  const all = [...modes.keys()];
  if (!modes[0].binding) return all.map(statusOf);
  const [ready, outranked] = [Readiness.ready, Readiness.outranked].map((wanted) =>
    all.filter((position) => readinessOf(position) === wanted),
  );
  return ([ready, outranked].find(({ length }) => length > 0) ?? all)
    .slice(0, MOST_BINDINGS)
    .map(statusOf)
    .sort((a, b) => a.obstacles.length - b.obstacles.length);
}

/** The indices of the transitions with a mode that can fire now. */
export function readyTransitions({ decoder, stepper }: Game): number[] {
  const { firstMode } = decoder.compiled;
  const { core, at } = stepper.kernel;
  const ready: number[] = [];
  for (let transition = 0; transition + 1 < firstMode.length; transition++) {
    let mode = firstMode[transition];
    while (mode < firstMode[transition + 1] && core.readinessOf(at.modes[mode]) !== Readiness.ready)
      mode++;
    if (mode < firstMode[transition + 1]) ready.push(transition);
  }
  return ready;
}

/** Whatever can fire now outranks it. */
function priorityObstacle(game: Game): string {
  const { transitions } = game.decoder.compiled.net;
  const rivals = readyTransitions(game).flatMap((index) =>
    transitions[index].kind === "race" ? [] : transitions[index].name,
  );
  return `${listNames(rivals, 3)} must fire first`;
}

function obstaclesOf({ decoder, stepper }: Game, index: number, mode: FlatMode): string[] {
  const { net, layout } = decoder.compiled;
  const transition = net.transitions[index];
  const now = (value: Value): number =>
    evaluator(layout.formula(value), (slot) => () => stepper.tokensOf(slot))();
  const held = ({ place, colour }: FlatArc): number =>
    now({ leaf: { place, colour, inQueue: false } });
  const isColoured = (place: number): boolean => net.places[place].holdings.length > 1;
  const others = (arc: FlatArc): string =>
    listNames(
      net.places[arc.place].holdings.slice(0, MOST_COLOURS_LISTED).flatMap(({ colour }) => {
        const other = { ...arc, colour };
        return colour !== arc.colour && held(other) > 0 ? tokens(held(other), other) : [];
      }),
    );
  const tokens = (count: number, { place, colour }: FlatArc): string =>
    [
      count,
      net.colours[colour]?.name ?? (colour === PLAIN && isColoured(place) ? "plain" : undefined),
      count === 1 ? "token" : "tokens",
    ]
      .filter((word) => word !== undefined)
      .join(" ");

  const found: string[] = [];
  for (const arc of mode.input) {
    const { name } = net.places[arc.place];
    const [{ visible }] = layout.of(arc.place, arc.colour);
    const needed = now(arc.count);
    if (held(arc) < needed)
      found.push(
        `${name} has ${tokens(held(arc), arc)}, and it needs ${needed}${mode.binding ? "" : others(arc) && ` (it does hold ${others(arc)})`}`,
      );
    else if (stepper.tokensOf(visible) < needed && net.places[arc.place].departure !== "any")
      found.push(`${name} offers only the token that is next in its line`);
  }
  for (const arc of mode.inhibitor) {
    if (held(arc) >= now(arc.count))
      found.push(`${net.places[arc.place].name} inhibits it with ${tokens(held(arc), arc)}`);
  }
  if (now(mode.guard) === 0) found.push("its guard is false");
  if (now(mode.weight) === 0 || now(contenderOf(transition, mode).weight) === 0)
    found.push("its weight is 0");
  if (
    transition.kind === "three-phase" &&
    stepper.tokensOf(layout.serversOf(index, mode)) >= transition.servers
  )
    found.push(transition.servers === 1 ? "it is firing already" : "all its servers are busy");
  for (const arc of mode.output) {
    // Tests this place's capacity alone. What the mode takes from the place makes room there.
    const input = mode.input.filter(({ place }) => place === arc.place);
    const alone = {
      ...mode,
      input,
      output: mode.output.filter(({ place }) => place === arc.place),
      inhibitor: [],
    };
    const [{ load, placeLoad }] = layout.of(arc.place, arc.colour);
    const isFull = conditionsOf(net, layout, index, alone).below.some(
      ({ slot, count }) => (slot === load || slot === placeLoad) && stepper.tokensOf(slot) >= count,
    );
    if (isFull) found.push(`${net.places[arc.place].name} is full`);
  }
  if (found.length > 0) return [...new Set(found)];
  const isStopped = transition.kind === "race" && mode.delay && now(mode.delay.args[0]) === 0;
  return [
    isStopped ? "its rate is 0" : "its tokens have yet to arrive, or its outputs have no room",
  ];
}
