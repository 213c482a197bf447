// Checks CTL formulas on a reachability graph (Clarke, Emerson and Sistla, 1986). A path may end in a deadlock.

import type { Ctl, CtlAtom } from "../../expression/ctl.ts";
import { Components, type Graph, nodeCount } from "../graph.ts";

/** By marking: 1 where it holds. */
type Markings = Uint8Array;

/** Edges of the graph from the initial marking. From `loopFrom` on they can repeat for ever. */
export interface Evidence {
  readonly edges: readonly number[];
  readonly loopFrom?: number;
}

/**
 * The graph may be cut short, with edges for only the first of its markings. Each formula then has the markings
 * in which it surely holds, and those in which it may.
 */
export class CtlChecker {
  private readonly explored: number;
  private readonly before: Graph;
  private readonly known = { surely: new Map<Ctl, Markings>(), maybe: new Map<Ctl, Markings>() };

  constructor(
    private readonly graph: Graph,
    private readonly count: number,
    private readonly markingsOf: (atom: CtlAtom) => Markings,
  ) {
    const { first, target } = graph;
    this.explored = nodeCount(graph);
    const next = new Int32Array(count + 2);
    for (const to of target) next[to + 2]++;
    for (let node = 2; node < next.length; node++) next[node] += next[node - 1];
    const source = new Int32Array(target.length);
    for (let node = 0; node < this.explored; node++)
      for (let edge = first[node]; edge < first[node + 1]; edge++)
        source[next[target[edge] + 1]++] = node;
    this.before = { first: next, target: source };
  }

  /** In the initial marking. Null if the markings that were explored do not decide it. */
  holds(formula: Ctl): boolean | null {
    if (this.where(formula, true)[0]) return true;
    return this.where(formula, false)[0] ? null : false;
  }

  /** Why a formula surely holds, or fails, in a marking: if one path can show that, the shortest to each thing that it asks for. */
  evidence(formula: Ctl, holds: boolean, from = 0): Evidence | undefined {
    if (formula.kind === "not") return this.evidence(formula.of, !holds, from);
    if (formula.kind === "or") {
      const reasons = [formula.left, formula.right].filter(
        (each) => !holds || this.where(each, true)[from],
      );
      const found = reasons.flatMap((each) => this.evidence(each, holds, from) ?? []);
      return found.sort((a, b) => a.edges.length - b.edges.length).at(0);
    }
    if (!holds) return undefined;
    if (formula.kind === "EG") return this.endlessPath(this.where(formula, true), from);
    if (formula.kind !== "EU" && formula.kind !== "EX") return undefined;
    const goal = "of" in formula ? formula.of : formula.right;
    const ends = this.where(goal, true);
    const edges =
      "left" in formula && ends[from]
        ? []
        : this.shortestPath(
            from,
            "left" in formula ? this.where(formula.left, true) : undefined,
            (node) => ends[node] === 1,
          );
    const rest = this.evidence(goal, true, this.graph.target[edges[edges.length - 1]] ?? from);
    return {
      edges: [...edges, ...(rest?.edges ?? [])],
      loopFrom: rest?.loopFrom === undefined ? undefined : edges.length + rest.loopFrom,
    };
  }

  private where(formula: Ctl, isSure: boolean): Markings {
    const known = isSure || this.explored === this.count ? this.known.surely : this.known.maybe;
    const markings = known.get(formula) ?? this.workOut(formula, isSure);
    known.set(formula, markings);
    return markings;
  }

  private workOut(formula: Ctl, isSure: boolean): Markings {
    if ("of" in formula) {
      if (formula.kind === "not") return this.where(formula.of, !isSure).map((holds) => 1 - holds);
      const inner = this.where(formula.of, isSure);
      return formula.kind === "EX" ? this.next(inner, isSure) : this.always(inner, isSure);
    }
    if (!("left" in formula)) return this.markingsOf(formula);
    const [left, right] = [this.where(formula.left, isSure), this.where(formula.right, isSure)];
    return formula.kind === "or"
      ? left.map((holds, node) => holds | right[node])
      : this.until(left, right, isSure);
  }

  private successorsIn(markings: Markings, node: number): number {
    const { first, target } = this.graph;
    let count = 0;
    for (let edge = first[node]; edge < first[node + 1]; edge++) count += markings[target[edge]];
    return count;
  }

  private next(inner: Markings, isSure: boolean): Markings {
    return inner.map((_, node) =>
      Number(node < this.explored ? this.successorsIn(inner, node) > 0 : !isSure),
    );
  }

  /** Goes backwards from the markings that `isStart` accepts, through those that `passes` does. */
  private spreadBack(isStart: (node: number) => boolean, passes: (node: number) => boolean): void {
    const { first, target } = this.before;
    const queue = new Int32Array(this.count);
    let end = 0;
    for (let node = 0; node < this.count; node++) if (isStart(node)) queue[end++] = node;
    for (let at = 0; at < end; at++)
      for (let edge = first[queue[at]]; edge < first[queue[at] + 1]; edge++)
        if (passes(target[edge])) queue[end++] = target[edge];
  }

  private until(left: Markings, right: Markings, isSure: boolean): Markings {
    const holds = right.map(
      (own, node) => own | (left[node] & Number(!isSure && node >= this.explored)),
    );
    this.spreadBack(
      (node) => holds[node] === 1,
      (node) => left[node] > holds[node] && ++holds[node] > 0,
    );
    return holds;
  }

  private always(inner: Markings, isSure: boolean): Markings {
    const { first } = this.graph;
    const holds = inner.map((own, node) => (isSure && node >= this.explored ? 0 : own));
    const ways = new Int32Array(this.explored).map((_, node) => first[node + 1] - first[node]);
    this.spreadBack(
      (node) => holds[node] === 0,
      (node) => holds[node] === 1 && --ways[node] === 0 && --holds[node] === 0,
    );
    return holds;
  }

  /** Of at least one edge, going on only from markings of `through`. There must be one. */
  private shortestPath(
    from: number,
    through: Markings | undefined,
    isEnd: (node: number) => boolean,
  ): number[] {
    const { first, target } = this.graph;
    const cameBy = new Map<number, readonly [edge: number, node: number]>();
    const queue = [from];
    for (const node of queue)
      for (let edge = first[node]; edge < first[node + 1]; edge++) {
        const to = target[edge];
        if (isEnd(to)) {
          const edges = [edge];
          for (let step = cameBy.get(node); step; step = cameBy.get(step[1])) edges.push(step[0]);
          return edges.reverse();
        }
        if (to === from || cameBy.has(to) || !through?.[to] || to >= this.explored) continue;
        cameBy.set(to, [edge, node]);
        queue.push(to);
      }
    return [];
  }

  /** To the nearest deadlock or cycle within some markings, and once round that. */
  private endlessPath(within: Markings, from: number): Evidence {
    const { first, target } = this.graph;
    const components = new Components(this.graph, (node) => within[node] === 1);
    const isDead = (node: number): boolean => first[node] === first[node + 1];
    const isEnd = (node: number): boolean =>
      within[node] === 1 &&
      (isDead(node) ||
        target
          .subarray(first[node], first[node + 1])
          .some((to) => components.of[to] === components.of[node]));
    const edges = isEnd(from) ? [] : this.shortestPath(from, within, isEnd);
    const last = target[edges[edges.length - 1]] ?? from;
    if (isDead(last)) return { edges };
    return {
      edges: [...edges, ...this.shortestPath(last, within, (node) => node === last)],
      loopFrom: edges.length,
    };
  }
}
