import { checkedUntimedNet } from "../compile/prepare.ts";
import { ExampleBuilder, IMMEDIATE, rated } from "../examples/builder.ts";
import { ImportBuilder } from "../formats/import-builder.ts";
import { writeNative } from "../formats/native/write.ts";
import { readModel } from "../formats/read.ts";
import { ModelError } from "../model/problem.ts";
import type { Expr, Model, Place, Point, Transition } from "../model/types.ts";

type ByName<T> = Readonly<Record<string, T>>;

export interface PlaceSpec extends Pick<Place, "capacity" | "departure" | "queueing" | "stats"> {
  readonly tokens?: number | Expr;
}

/** It is immediate, unless it has a `rate` or a `timing`. */
export interface TransitionSpec
  extends Partial<Pick<Transition, "timing" | "priority" | "weight" | "guard">> {
  /** Short for the timing of an exponential race with one server. */
  readonly rate?: number | Expr;
  /** By place, the multiplicities of its input, output and inhibitor arcs. */
  readonly from?: ByName<number | Expr>;
  readonly to?: ByName<number | Expr>;
  readonly unless?: ByName<number | Expr>;
}

export interface NetSpec {
  readonly name?: string;
  readonly parameters?: ByName<number>;
  readonly places: ByName<PlaceSpec>;
  readonly transitions: ByName<TransitionSpec>;
  readonly measures?: ByName<Expr>;
}

const PER_ROW = 8;
const PITCH = 120;

/** Rows of places alternate with rows of transitions. */
function spot(index: number, row: 0 | 1): Point {
  return { x: (index % PER_ROW) * PITCH, y: (2 * Math.floor(index / PER_ROW) + row) * PITCH };
}

/** An uncoloured net from a short description. Throws a `ModelError` with all that is wrong. */
export function build(spec: NetSpec): Model {
  const builder = new ExampleBuilder();
  // A node's id is its name where that can be, since the id seeds its random numbers.
  const ids = new ImportBuilder();
  const [placeIds, transitionIds] = [spec.places, spec.transitions].map(
    (nodes) => new Map(Object.keys(nodes).map((name) => [name, ids.idLike(name)])),
  );
  let arcCount = 0;
  for (const [name, value] of Object.entries(spec.parameters ?? {}))
    builder.add({
      type: "parameter",
      id: ids.idLike(`parameter ${name}`),
      name,
      value: String(value),
    });
  for (const [index, [name, { tokens, ...more }]] of Object.entries(spec.places).entries())
    builder.place(name, spot(index, 0), tokens, { id: placeIds.get(name), ...more });
  for (const [index, [name, each]] of Object.entries(spec.transitions).entries()) {
    const id = transitionIds.get(name) ?? name;
    const { rate, timing, from = {}, to = {}, unless = {}, ...more } = each;
    if (rate !== undefined && timing)
      throw new ModelError(`Transition ${name} has both a rate and a timing. Give it one of them.`);
    builder.transition(
      name,
      spot(index, 1),
      timing ?? (rate === undefined ? IMMEDIATE : rated(rate)),
      { id, ...more },
    );
    for (const [kind, arcs] of [
      ["input", from],
      ["output", to],
      ["inhibitor", unless],
    ] as const) {
      for (const [place, count] of Object.entries(arcs)) {
        if (!Object.hasOwn(spec.places, place))
          throw new ModelError(`Transition ${name} has an arc to ${place}, which is not a place.`);
        builder.input(placeIds.get(place) ?? place, id, {
          id: ids.idLike(`a${++arcCount}`),
          kind,
          ...(count !== 1 && { terms: [{ count: String(count) }] }),
        });
      }
    }
  }
  for (const [name, value] of Object.entries(spec.measures ?? {}))
    builder.add({ type: "measure", id: ids.idLike(`measure ${name}`), name, value });
  // The file's schema finds what JavaScript lets through, such as a misspelt field.
  const text = writeNative(builder.finish(spec.name ?? "Untitled", ""));
  const { model } = readModel(new TextEncoder().encode(text));
  checkedUntimedNet(model);
  return model;
}
