import type { LogicalProcess } from "../types.ts";
import type { NetBuilder } from "./builder.ts";
import { follow, lookUp, type Scope, scopesAt } from "./scope.ts";
import type { FlatLp } from "./types.ts";

type OpenLp = FlatLp & { readonly places: number[]; readonly transitions: number[] };

/** The drawn LPs, then one per cell of the arrays that ask for it. A node is in the one that names it most closely. */
export function flattenLps(
  drawn: readonly LogicalProcess[],
  scopes: readonly Scope[],
  { placeAt, transitionAt }: NetBuilder,
): FlatLp[] {
  const [top] = scopes;
  const claimed = { places: new Set<number>(), transitions: new Set<number>() };

  function claimNode(lp: OpenLp, scope: Scope, path: string): void {
    for (const [kind, index] of [
      ["places", placeAt],
      ["transitions", transitionAt],
    ] as const) {
      for (const node of lookUp(index, scope, path)) {
        if (!claimed[kind].has(node)) lp[kind].push(node);
        claimed[kind].add(node);
      }
    }
  }

  function claimScope(lp: OpenLp, scope: Scope): void {
    for (const { id } of [...scope.sheet.place, ...scope.sheet.transition]) {
      claimNode(lp, scope, id);
    }
    for (const cells of scope.inner.values()) for (const cell of cells.scopes) claimScope(lp, cell);
  }

  const lps = drawn.map(
    ({ id, name, processor, pinned }): OpenLp => ({
      pinned,
      name,
      element: id,
      processor,
      places: [],
      transitions: [],
    }),
  );
  const claims = drawn.flatMap(({ members }, at) =>
    members.map((member) => ({ lp: lps[at], member })),
  );
  const depthOf = ({ member }: { member: string }): number => member.split(/[/@]/).length;
  for (const { lp, member } of top.inner.size > 0
    ? claims.sort((a, b) => depthOf(b) - depthOf(a))
    : claims) {
    claimNode(lp, top, member);
    const { scopes: holders, last } = follow(top, member);
    for (const holder of holders) for (const cell of scopesAt(holder, last)) claimScope(lp, cell);
  }
  for (const scope of scopes) {
    for (const { instance, scopes: cells } of scope.inner.values()) {
      for (const cell of instance.array?.lpPerCell ? cells : []) {
        const name = cell.namePrefix.slice(0, -1);
        const element = instance.id;
        const lp: OpenLp = { name, element, processor: undefined, places: [], transitions: [] };
        claimScope(lp, cell);
        lps.push(lp);
      }
    }
  }
  return lps.filter((lp) => lp.places.length + lp.transitions.length > 0);
}
