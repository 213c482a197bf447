// Names an element as seen from the top of the net, for results and for messages.

import type { Id } from "../types.ts";
import type { ExpressionSite } from "./resolver.ts";
import type { Scope } from "./scope.ts";
import type { Named } from "./types.ts";

interface Source {
  readonly id: Id;
  readonly name: string;
}

export function siteOf(
  scope: Scope,
  noun: string,
  { id, name }: Source,
  colours?: ExpressionSite["colours"],
): ExpressionSite {
  return { scope, element: id, title: `${noun} ${scope.namePrefix}${name}`, colours };
}

/** `join` makes one string, where `+` makes a pair that gains a copy when it is first hashed. */
export function namedIn(scope: Scope, { id, name }: Source): Named {
  return {
    path: [scope.pathPrefix, id].join(""),
    name: [scope.namePrefix, name].join(""),
    element: id,
  };
}
