import { type Names, resolve } from "../../expression/formula.ts";
import { ExpressionError } from "../../expression/syntax.ts";
import type { Measure, Probe } from "../types.ts";
import type { NetBuilder } from "./builder.ts";
import type { Scope } from "./scope.ts";
import type { FlatMeasure, FlatProbe, Index } from "./types.ts";

export function flattenMeasure(
  { id, name, value }: Measure,
  top: Scope,
  builder: NetBuilder,
): FlatMeasure {
  const { resolver, transitions } = builder;
  const inner = resolver.names(top, true);
  const names: Names<Index> = {
    parameter: inner.parameter,
    marking(ref) {
      throw new ExpressionError(`A marking changes. Write E{#${ref.place}} for its mean.`, ref);
    },
    index(syntax) {
      if (syntax.kind === "mean") {
        const mean = resolve(syntax.value, inner);
        return typeof mean === "number" ? mean : { leaf: { kind: "mean", value: mean } };
      }
      const transition = transitions.findIndex((each) => each.name === syntax.transition);
      if (transition < 0)
        throw new ExpressionError(`There is no transition ${syntax.transition}.`, syntax);
      if (syntax.condition && transitions[transition].kind === "immediate") {
        throw new ExpressionError(
          "Only a timed transition can be counted under a condition.",
          syntax,
        );
      }
      const condition = syntax.condition ? resolve(syntax.condition, inner) : 1;
      return condition === 0 ? 0 : { leaf: { kind: "throughput", transition, condition } };
    },
  };
  const site = { scope: top, element: id, title: `Measure ${name}` };
  return {
    path: id,
    name,
    element: id,
    formula: resolver.formula(site, "value", value, names) ?? 0,
  };
}

/** Nothing if one of its places is gone. */
export function flattenProbe(probe: Probe, top: Scope, builder: NetBuilder): FlatProbe[] {
  const { id, name, stats = 3 } = probe;
  const [from, to] = [probe.from, probe.to].map(({ place }) => builder.placeAt.get(place));
  if (from === undefined || to === undefined) {
    const site = { scope: top, element: id, title: `Probe ${name}` };
    const text = `${from === undefined ? "starts" : "ends"} at a place that does not exist, so it is left out.`;
    builder.resolver.report(site, "place", text, "warning");
    return [];
  }
  const colours = probe.colours?.flatMap((colour) => {
    const index = builder.colours.findIndex((each) => each.id === colour);
    return index < 0 ? [] : index;
  });
  const ends = { from: { place: from, on: probe.from.on }, to: { place: to, on: probe.to.on } };
  const percentiles = [...new Set(probe.percentiles)].sort((a, b) => a - b);
  const [through, avoiding] = [probe.route?.through, probe.route?.avoiding].map((paths = []) =>
    paths.flatMap((path) => builder.placeAt.get(path) ?? []),
  );
  const route = { through, avoiding, restart: probe.route?.restart };
  return [{ path: id, name, element: id, ...ends, colours, stats, percentiles, ...route }];
}
