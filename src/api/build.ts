import { checkedNet } from "../compile/prepare.ts";
import { ExampleBuilder, IMMEDIATE, rated } from "../examples/builder.ts";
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
  builder.parameters(spec.parameters ?? {});
  for (const [index, [name, { tokens, ...more }]] of Object.entries(spec.places).entries())
    builder.place(name, spot(index, 0), tokens, more);
  for (const [index, [name, each]] of Object.entries(spec.transitions).entries()) {
    const { rate, timing, from = {}, to = {}, unless = {}, ...more } = each;
    if (rate !== undefined && timing)
      throw new ModelError(`Transition ${name} has both a rate and a timing. Give it one of them.`);
    builder.transition(
      name,
      spot(index, 1),
      timing ?? (rate === undefined ? IMMEDIATE : rated(rate)),
      more,
    );
    for (const [kind, arcs] of [
      ["input", from],
      ["output", to],
      ["inhibitor", unless],
    ] as const) {
      for (const [place, count] of Object.entries(arcs)) {
        if (!Object.hasOwn(spec.places, place))
          throw new ModelError(`Transition ${name} has an arc to ${place}, which is not a place.`);
        builder.input(place, name, {
          kind,
          ...(count !== 1 && { terms: [{ count: String(count) }] }),
        });
      }
    }
  }
  builder.measures(spec.measures ?? {});
  // The file's schema finds what JavaScript lets through, such as a misspelt field.
  const text = writeNative(builder.finish(spec.name ?? "Untitled", ""));
  const { model } = readModel(new TextEncoder().encode(text));
  checkedNet(model);
  return model;
}
