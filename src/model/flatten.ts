import type { ColourTable, Domain } from "./colours/table.ts";
import { NetBuilder } from "./flat/builder.ts";
import { checkNet } from "./flat/checks.ts";
import { expand, neighbourIndex } from "./flat/expand.ts";
import { flattenLps } from "./flat/lps.ts";
import { flattenMeasure, flattenProbe } from "./flat/measures.ts";
import { RULES } from "./flat/resolver.ts";
import type { FlatNet } from "./flat/types.ts";
import type { BindingCount, ColouredTransition } from "./flat/unfolder.ts";
import { probeWarnings } from "./probes/ambiguities.ts";
import type { Problem } from "./problem.ts";
import { type Expr, elementsOf, type Id, type Model } from "./types.ts";

export interface SymmetricNet {
  readonly table: ColourTable;
  /** By place. */
  readonly domains: readonly (Domain | undefined)[];
  readonly transitions: readonly ColouredTransition[];
  /** By the id of a transition that has variables. */
  readonly bindings: ReadonlyMap<Id, BindingCount>;
}

export interface Flattened {
  /** Whole even when there are errors, with stand-ins for the faulty values. */
  readonly net: FlatNet;
  readonly problems: readonly Problem[];
  /** Of a net with colour sets: what it was before it was unfolded. */
  readonly symmetric?: SymmetricNet;
}

/**
 * Expands and validates a model. `set` replaces the values of parameters on the top sheet, and a
 * condition is read in its terms.
 */
export function flatten(
  model: Model,
  set: ReadonlyMap<string, number> = new Map(),
  conditionSource?: Expr,
): Flattened {
  const builder = new NetBuilder(model);
  const scopes = expand(model, builder.resolver, set);
  builder.declareColours(model, scopes[0]);
  for (const scope of scopes) builder.declare(scope);
  for (const scope of scopes) builder.define(scope);
  for (const scope of scopes) {
    for (const arc of scope.sheet.arc) builder.connect(arc, arc.id, scope, scope);
    for (const cells of scope.inner.values()) {
      for (const link of cells.instance.array?.links ?? []) {
        cells.scopes.forEach((cell, index) => {
          const { instance, rows, columns } = cells;
          const placeCell =
            cells.scopes[
              neighbourIndex(instance.array?.shape, rows, columns, index, link.toward) ?? -1
            ];
          if (placeCell) builder.connect(link, cells.instance.id, placeCell, cell);
        });
      }
    }
  }
  const bindings = builder.finish();
  const { colours, places, transitions, queues } = builder;
  const lps = flattenLps(elementsOf(model, "lp"), scopes, builder);
  const measures = elementsOf(model, "measure").map((each) =>
    flattenMeasure(each, scopes[0], builder),
  );
  const probes = elementsOf(model, "probe").flatMap((each) =>
    flattenProbe(each, scopes[0], builder),
  );
  const site = { scope: scopes[0], element: "", title: "The experiment" };
  const condition = conditionSource
    ? builder.resolver.value(site, "condition", conditionSource, RULES.number)
    : undefined;
  const net = { colours, places, transitions, queues, lps, measures, probes, condition };
  const ambiguities = probes.flatMap((probe) => probeWarnings(net, probe));
  const { coloured, folded, resolver } = builder;
  const symmetric = coloured && {
    table: coloured.table,
    domains: coloured.domains,
    transitions: folded,
    bindings,
  };
  // Whatever uses a faulty colour set is at fault too, which would hide the cause.
  const causes = resolver.problems.filter(({ element = "" }) =>
    coloured?.table.faults.has(element),
  );
  const problems =
    causes.length > 0 ? causes : [...resolver.problems, ...checkNet(net), ...ambiguities];
  return { net, problems, symmetric };
}
