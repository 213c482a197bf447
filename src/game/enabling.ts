// Which transitions of a game can fire now, and why the others cannot.

import { conditionsOf } from "../compile/conditions.ts";
import { evaluator } from "../expression/formula.ts";
import { Readiness } from "../kernel/codes.ts";
import { listNames } from "../model/flat/list-names.ts";
import type { FlatArc, FlatMode, Value } from "../model/flat/types.ts";
import { PLAIN } from "../model/flat/types.ts";
import type { Game } from "./game.ts";

export interface ModeStatus {
  /** The kernel's index, by which it is forced. */
  readonly mode: number;
  readonly name: string;
  /** Why it cannot fire now. Empty if it can. */
  readonly obstacles: readonly string[];
}

/** For each mode of a transition. The kernel decides whether it can fire; this explains why not. */
export function modeStatusesOf(game: Game, transition: number): ModeStatus[] {
  const { net, firstMode } = game.decoder.compiled;
  const { core, at } = game.stepper.kernel;
  return net.transitions[transition].modes.map((flat, position) => {
    const mode = firstMode[transition] + position;
    const readiness = core.readinessOf(at.modes[mode]);
    if (readiness === Readiness.ready) return { mode, name: flat.name, obstacles: [] };
    const found =
      readiness === Readiness.outranked
        ? [priorityObstacle(game, transition)]
        : obstaclesOf(game, transition, flat);
    return { mode, name: flat.name, obstacles: found };
  });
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

function priorityObstacle(game: Game, transition: number): string {
  const { transitions } = game.decoder.compiled.net;
  const own = transitions[transition];
  const rivals = readyTransitions(game)
    .map((index) => transitions[index])
    .filter(
      ({ kind, priority }) => kind !== "race" && (own.kind === "race" || priority > own.priority),
    );
  return `${listNames(
    rivals.map(({ name }) => name),
    3,
  )} must fire first`;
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
      net.places[arc.place].holdings.flatMap(({ colour }) => {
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
        `${name} has ${tokens(held(arc), arc)}, and it needs ${needed}${others(arc) && ` (it does hold ${others(arc)})`}`,
      );
    else if (stepper.tokensOf(visible) < needed && net.places[arc.place].departure !== "any")
      found.push(`${name} offers only the token that is next in its line`);
  }
  for (const arc of mode.inhibitor) {
    if (held(arc) >= now(arc.count))
      found.push(`${net.places[arc.place].name} inhibits it with ${tokens(held(arc), arc)}`);
  }
  if (now(mode.guard) === 0) found.push("its guard is false");
  if (now(mode.weight) === 0 || now(transition.weight) === 0) found.push("its weight is 0");
  if (
    transition.kind === "three-phase" &&
    stepper.tokensOf(layout.firings[index]) >= transition.servers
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
