import {
  type FlatHolding,
  type FlatPlace,
  type FlatTransition,
  type Named,
  NONE,
  PLAIN,
} from "../../model/flat/types.ts";
import { Export, type Writer } from "../export.ts";
import { type Attributes, tag, XML_DECLARATION } from "../markup.ts";
import { PLAIN_LAWS, SCALE } from "./spelling.ts";

const STRATEGIES = ["FCFS", "PS", "IS", "RANDOM"];

class QpeFile {
  /** The drawn arcs, by their ends. */
  private readonly arcs = new Map<string, string>();
  private connections = 0;
  /** That of the first immediate transition. */
  private priority: number | undefined;

  constructor(private readonly out: Export) {}

  text(): string {
    const { net } = this.out;
    const colours = net.colours.map(({ name, tint }, at) =>
      tag("color", { id: `_c${at}`, name, "real-color": tint }),
    );
    if (net.places.some(({ holdings }) => holdings.some(({ colour }) => colour === PLAIN))) {
      let name = "token";
      while (net.colours.some((colour) => colour.name === name)) name += "_";
      colours.push(tag("color", { id: `_c${PLAIN}`, name, "real-color": "#000000" }));
    }
    const used = new Set(net.places.map(({ queue }) => queue));
    const queues = net.queues.flatMap((queue, at) => {
      if (!used.has(at)) return [];
      const { name, discipline: strategy } = queue;
      const servers = strategy === "IS" ? 1 : queue.servers;
      this.out.refuse(queue, {
        [`${strategy} queues`]: !STRATEGIES.includes(strategy),
        "infinite servers outside an IS queue": servers === Infinity,
      });
      return [tag("queue", { id: `_q${at}`, name, strategy, "number-of-servers": servers })];
    });
    return tag(
      "net",
      { "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance", "qpme-version": "2.1.0" },
      [
        tag("colors", {}, colours),
        tag("queues", {}, queues),
        tag(
          "places",
          {},
          net.places.map((place, at) => this.place(place, `_p${at}`)),
        ),
        tag(
          "transitions",
          {},
          net.transitions.map((transition, at) => this.transition(transition, `_t${at}`)),
        ),
        tag("connections", {}, [...this.arcs.values()]),
      ],
    );
  }

  private location(node: Named): string {
    const { x, y } = this.out.positionOf(node);
    const location = {
      "xsi:type": "location-attribute",
      "location-x": Math.round(x / SCALE),
      "location-y": Math.round(y / SCALE),
    };
    return tag("meta-attributes", {}, tag("meta-attribute", location));
  }

  private connection(source: string, target: string, count?: string): string {
    return tag("connection", {
      id: `_a${this.connections++}`,
      "source-id": source,
      "target-id": target,
      count,
    });
  }

  private service(place: FlatPlace, { service }: FlatHolding): Attributes {
    if (!service) return {};
    const [name, , ...attributes] = PLAIN_LAWS.find(([, kind]) => kind === service.kind) ?? [];
    this.out.refuse(place, {
      [`the ${service.kind} law`]: !name,
      "shifted delays": service.shift !== 0,
      "service that depends on the marking": service.args.some((arg) => typeof arg !== "number"),
    });
    const args = Object.fromEntries(attributes.map((key, at) => [key, String(service.args[at])]));
    return { ranking: 0, priority: 0, "distribution-function": name, ...args };
  }

  private place(place: FlatPlace, id: string): string {
    const kind = place.queue === NONE ? "ordinary" : "queueing";
    this.out.refuse(place, {
      capacities: [place, ...place.holdings].some(({ capacity }) => capacity < Infinity),
    });
    const refs = place.holdings.map((holding) =>
      tag("color-ref", {
        id: `${id}_${holding.colour}`,
        "xsi:type": `${kind}-color-reference`,
        "color-id": `_c${holding.colour}`,
        "initial-population": holding.initial,
        "maximum-capacity": 0,
        ...this.service(place, holding),
      }),
    );
    const attributes = {
      id,
      "xsi:type": `${kind}-place`,
      name: place.name,
      "departure-discipline": place.departure === "any" ? "NORMAL" : place.departure.toUpperCase(),
      "queue-ref": place.queue === NONE ? undefined : `_q${place.queue}`,
    };
    return tag("place", attributes, [tag("color-refs", {}, refs), this.location(place)]);
  }

  private transition(transition: FlatTransition, id: string): string {
    const { name, weight, kind, priority } = transition;
    if (kind === "immediate") this.priority ??= priority;
    const connections: string[] = [];
    const modes = transition.modes.map((mode, at) => {
      const values = [
        weight,
        mode.weight,
        ...[...mode.input, ...mode.output].map(({ count }) => count),
      ];
      this.out.refuse(transition, {
        "timed transitions": kind !== "immediate",
        "different priorities": kind === "immediate" && priority !== this.priority,
        guards: mode.guard !== 1,
        "inhibitor arcs": mode.inhibitor.length > 0,
        "modes without an input": mode.input.length === 0,
        "weights or multiplicities that depend on the marking": values.some(
          (value) => typeof value !== "number",
        ),
      });
      for (const side of ["input", "output"] as const) {
        const ends = (place: string, own: string): [string, string] =>
          side === "input" ? [place, own] : [own, place];
        for (const { place, colour, count } of mode[side]) {
          connections.push(
            this.connection(...ends(`_p${place}_${colour}`, `${id}_${at}`), String(count)),
          );
          const drawn = ends(`_p${place}`, id);
          this.arcs.set(drawn.join(), this.connection(...drawn));
        }
      }
      return tag("mode", {
        id: `${id}_${at}`,
        name: mode.name || "mode",
        "real-color": "#000000",
        "firing-weight": String(mode.weight),
      });
    });
    return tag(
      "transition",
      { id, "xsi:type": "immediate-transition", name, priority: 0, weight: String(weight) },
      [tag("modes", {}, modes), tag("connections", {}, connections), this.location(transition)],
    );
  }
}

/** Writes only what QPME's simulator runs. */
export const qpeWriter: Writer = {
  name: "QPME",
  extension: ".qpe",
  summary: "A net of queueing places and immediate transitions. Add a run configuration in QPME.",
  write(model) {
    const out = new Export(model, "QPME");
    out.warnOfExtras(["label", "rotation", "bends"]);
    return out.finish(`${XML_DECLARATION}${new QpeFile(out).text()}\n`);
  },
};
