// Adds a row for each place as a whole, over its colours, its queue and its depository.

import type { Conclusion } from "../../../experiment/results/findings.ts";
import type { Column, Row } from "../../../experiment/results/layout.ts";
import { columnsOf } from "../../../experiment/results/percentiles.ts";
import type { Path } from "../../../model/types.ts";
import type { Estimates } from "../../../stats/estimates.ts";

export interface TableRow extends Row {
  /** Of a total: the rows that it unfolds into. */
  readonly parts?: readonly number[];
  /** Of one of those: its total. */
  readonly total?: number;
  /** It counts the plain tokens of a place that has coloured ones too. */
  readonly isPlain?: boolean;
}

/** A quantity that is worked out from others. */
type Recipe = { readonly sum: readonly number[] } | { readonly ratio: readonly [number, number] };

/** What was asked for, then whatever has a utilisation, then the other places and transitions. */
function rankOf({ kind, utilisation }: Row): number {
  if (kind === "measure" || kind === "probe") return 0;
  return utilisation !== undefined ? 1 : kind === "transition" ? 3 : 2;
}

/** The rows of the results keep their numbers, and the totals follow them. So do the quantities. */
export class Totals {
  readonly rows: TableRow[];
  /** The rows that show before any is unfolded. */
  readonly top: number[];
  private readonly recipes: Recipe[] = [];
  private readonly firstRecipe: number;
  private readonly extended = new WeakMap<Estimates, Estimates>();

  constructor(own: readonly Row[]) {
    const columns = columnsOf(own);
    this.firstRecipe = own.reduce(
      (most, row) => Math.max(most, ...columns.map((column) => (row[column] ?? 0) + 1)),
      0,
    );
    // Infinitely many servers have no utilisation.
    const limited = new Set(own.flatMap(({ users = [] }) => users));
    const queueAt = new Map(
      own.flatMap((row) => (row.users?.[0] === row.path ? [[row.path, row] as const] : [])),
    );
    this.rows = own.map((row) => {
      const { utilisation: _, ...rest } = row;
      if (row.kind === "transition" && queueAt.has(row.path))
        return { ...row, utilisation: queueAt.get(row.path)?.utilisation };
      return "utilisation" in row && !row.users?.length && !limited.has(row.path) ? rest : row;
    });
    const partsAt = new Map<Path, number[]>();
    const top = own.flatMap(({ kind, path, users }, at) => {
      if (kind === "servers") return users?.length && !queueAt.has(path) ? at : [];
      if (kind !== "place" && kind !== "queue" && kind !== "depository") return at;
      if (partsAt.get(path)?.push(at)) return [];
      partsAt.set(path, [at]);
      return at;
    });
    this.top = top
      .map((at) => {
        const parts = partsAt.get(own[at].path);
        return parts?.[0] === at && parts.length > 1
          ? this.addTotal(parts, queueAt.get(own[at].path))
          : at;
      })
      .sort((a, b) => rankOf(this.rows[a]) - rankOf(this.rows[b]));
  }

  /** The half-width of a total is the sum of its parts', which is enough however they are correlated. */
  extend(estimates: Estimates): Estimates {
    const { recipes, firstRecipe } = this;
    if (recipes.length === 0 || estimates.mean.length === 0) return estimates;
    const known = this.extended.get(estimates);
    if (known) return known;
    const [mean, halfWidth] = [estimates.mean, estimates.halfWidth].map((values) => {
      const longer = new Float64Array(firstRecipe + recipes.length).fill(Number.NaN);
      longer.set(values.subarray(0, firstRecipe));
      return longer;
    });
    const widthOf = (at: number): number => {
      const bounds = estimates.bounds?.get(at);
      return bounds && at < firstRecipe
        ? Math.max(bounds[1] - mean[at], mean[at] - bounds[0])
        : halfWidth[at];
    };
    recipes.forEach((recipe, position) => {
      const at = firstRecipe + position;
      if ("sum" in recipe) {
        mean[at] = recipe.sum.reduce((sum, part) => sum + mean[part], 0);
        halfWidth[at] = recipe.sum.reduce((sum, part) => sum + widthOf(part), 0);
      } else if (mean[recipe.ratio[1]] > 0) {
        const [above, below] = recipe.ratio;
        mean[at] = mean[above] / mean[below];
        halfWidth[at] = (widthOf(above) + mean[at] * widthOf(below)) / mean[below];
      }
    });
    const bounds = new Map([...(estimates.bounds ?? [])].filter(([at]) => at < firstRecipe));
    const whole = { mean, halfWidth, bounds };
    this.extended.set(estimates, whole);
    this.extended.set(whole, whole);
    return whole;
  }

  private addTotal(parts: readonly number[], queue: Row | undefined): number {
    const { rows } = this;
    const { name, path, element, utilisation = queue?.utilisation } = rows[parts[0]];
    const sumOver = (those: readonly number[], column: Column): number | undefined => {
      const sum = those.flatMap((at) => rows[at][column] ?? []);
      if (sum.length < those.length) return undefined;
      return sum.length === 1 ? sum[0] : this.add({ sum });
    };
    const meanTokens = sumOver(parts, "meanTokens");
    const throughput = sumOver(
      parts.filter((at) => rows[at].kind !== "queue"),
      "throughput",
    );
    // Little's law.
    const meanResidence =
      meanTokens === undefined || throughput === undefined
        ? undefined
        : this.add({ ratio: [meanTokens, throughput] });
    const cells = Object.entries({ meanTokens, throughput, meanResidence, utilisation }).filter(
      ([, quantity]) => quantity !== undefined,
    );
    const isColoured = parts.some((at) => rows[at].colour !== null);
    for (const at of parts)
      rows[at] = {
        ...rows[at],
        total: rows.length,
        isPlain: isColoured && rows[at].colour === null,
      };
    return (
      rows.push({
        name,
        path,
        element,
        kind: "place",
        colour: null,
        parts,
        ...Object.fromEntries(cells),
      }) - 1
    );
  }

  private add(recipe: Recipe): number {
    return this.firstRecipe + this.recipes.push(recipe) - 1;
  }
}

const known = new WeakMap<readonly Row[], Totals>();

/** Of the rows of the results, or of the rows that it has itself. */
export function totalsOf(rows: readonly Row[]): Totals {
  const totals = known.get(rows) ?? new Totals(rows);
  known.set(rows, totals).set(totals.rows, totals);
  return totals;
}

/** The rows of a point with their totals, and the estimates of all. */
export function totalled({ rows, findings }: Conclusion): {
  rows: readonly TableRow[];
  estimates: Estimates;
} {
  const totals = totalsOf(rows);
  return { rows: totals.rows, estimates: totals.extend(findings.estimates) };
}
