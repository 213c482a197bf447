import type { Path, QueueSpec, QueueUse } from "../types.ts";
import { type ExpressionSite, type Resolver, RULES } from "./resolver.ts";
import type { Scope } from "./scope.ts";
import { namedIn, siteOf } from "./sites.ts";
import type { FlatQueue, Named } from "./types.ts";

export function serversOf(
  resolver: Resolver,
  site: ExpressionSite,
  source: string | undefined,
): number {
  return source ? resolver.constant(site, "server count", source, RULES.servers) : 1;
}

/** Numbers the queues of a flat net. A shared one is made when its first user asks for it. */
export class QueueList {
  readonly queues: FlatQueue[] = [];
  private readonly sharedQueueAt = new Map<Path, number>();
  private readonly resolver: Resolver;

  constructor(resolver: Resolver) {
    this.resolver = resolver;
  }

  indexOf(site: ExpressionSite, user: Named, use: QueueUse): number {
    if (!("shared" in use)) return this.add(site, user, use);
    for (let scope: Scope | undefined = site.scope; scope; scope = scope.outer) {
      const path = scope.pathPrefix + use.shared;
      const known = this.sharedQueueAt.get(path);
      if (known !== undefined) return known;
      const shared = scope.sheet.queue.find(({ id }) => id === use.shared);
      if (!shared) continue;
      this.sharedQueueAt.set(path, this.queues.length);
      return this.add(siteOf(scope, "Queue", shared), namedIn(scope, shared), shared);
    }
    this.resolver.report(site, "queue", "uses a shared queue that does not exist. Choose another.");
    return this.add(site, user, { discipline: "FCFS" });
  }

  private add(site: ExpressionSite, named: Named, spec: QueueSpec): number {
    const { discipline } = spec;
    const servers = discipline === "IS" ? Infinity : serversOf(this.resolver, site, spec.servers);
    const quantum =
      discipline === "RR"
        ? this.resolver.constant(site, "quantum", spec.quantum || "1", RULES.positive)
        : Infinity;
    return this.queues.push({ ...named, discipline, servers, quantum }) - 1;
  }
}
