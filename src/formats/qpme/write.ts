import {
  type FlatHolding,
  type FlatPlace,
  type FlatProbe,
  type FlatTransition,
  type Named,
  NONE,
  PLAIN,
} from "../../model/flat/types.ts";
import { routeOf } from "../../model/probes/route.ts";
import { ExportBuilder, type Writer } from "../export-builder.ts";
import { type Attributes, tag, XML_DECLARATION } from "../xml-writer.ts";
import { Configurations } from "./configurations.ts";
import { PLAIN_LAWS, SCALE } from "./conventions.ts";

const STRATEGIES = ["FCFS", "PS", "IS", "RANDOM"];

/** Nothing if there is no content. */
function section(name: string, content: readonly string[]): string[] {
  return content.length > 0 ? [tag(name, {}, content)] : [];
}

class QpeFile {
  /** The drawn arcs, by their ends. */
  private readonly arcs = new Map<string, string>();
  private connections = 0;
  /** That of the first immediate transition. */
  private priority: number | undefined;

  constructor(
    private readonly out: ExportBuilder,
    private readonly configurations: Configurations,
  ) {}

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
    const queueNames = new Set<string>();
    const queues = net.queues.flatMap((queue, at) => {
      if (!used.has(at)) return [];
      const strategy = queue.discipline;
      let { name } = queue;
      while (queueNames.has(name)) name += "_";
      queueNames.add(name);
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
        ...section(
          "probes",
          net.probes.map((probe, at) => this.probe(probe, `_r${at}`)),
        ),
        ...section("meta-attributes", this.configurations.ofNet()),
      ],
    );
  }

  private metaAttributes(node: Named, settings: readonly string[] = []): string {
    const { x, y } = this.out.positionOf(node);
    const location = {
      "xsi:type": "location-attribute",
      "location-x": Math.round(x / SCALE),
      "location-y": Math.round(y / SCALE),
    };
    return tag("meta-attributes", {}, [tag("meta-attribute", location), ...settings]);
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
    // The simulator reads c, and the schema says p1.
    return { ranking: 0, priority: 0, "distribution-function": name, ...args, p1: args.c };
  }

  private place(place: FlatPlace, id: string): string {
    const kind = place.queue === NONE ? "ordinary" : "queueing";
    this.out.refuse(place, {
      capacities: [place, ...place.holdings].some(({ capacity }) => capacity < Infinity),
    });
    if (place.departure !== "any" && place.holdings.length > 1)
      this.out.warn(
        "SimQPN can overlook a transition that the next token in line enables",
        place.name,
      );
    const refs = place.holdings.map((holding) =>
      tag(
        "color-ref",
        {
          id: `${id}_${holding.colour}`,
          "xsi:type": `${kind}-color-reference`,
          "color-id": `_c${holding.colour}`,
          "initial-population": holding.initial,
          "maximum-capacity": 0,
          ...this.service(place, holding),
        },
        section("meta-attributes", this.configurations.ofColour(kind)),
      ),
    );
    const attributes = {
      id,
      "xsi:type": `${kind}-place`,
      name: place.name,
      "departure-discipline": place.departure === "any" ? "NORMAL" : place.departure.toUpperCase(),
      "queue-ref": place.queue === NONE ? undefined : `_q${place.queue}`,
    };
    return tag("place", attributes, [
      tag("color-refs", {}, refs),
      this.metaAttributes(place, this.configurations.ofPlace()),
    ]);
  }

  private probe(probe: FlatProbe, id: string): string {
    const { name, from, to, colours, through, avoiding, restart } = probe;
    if (probe.percentiles.length > 0) this.out.warn("A probe's percentiles are left out", name);
    if (through.length + avoiding.length > 0 || restart !== undefined)
      this.out.warn("Corrections to a probe's route are left out", name);
    const { resources, onPaths } = routeOf(this.out.net, probe);
    if (resources.some((cell) => onPaths.includes(cell))) {
      this.out.warn(
        "In QPME a timestamp also rides on the resources that a job takes, unless they have a colour that the probe leaves out",
        name,
      );
    }
    const { places } = this.out.net;
    const [last, ...all] = [places[to.place], ...places].map(({ holdings }) =>
      holdings.map(({ colour }) => colour),
    );
    // SimQPN files its results by the order of the colours in the end place.
    const refs = [...new Set([last, ...all].flat())]
      .filter((colour) => colours?.includes(colour) ?? true)
      .map((colour) =>
        tag(
          "color-ref",
          {
            id: `${id}_${colour}`,
            "xsi:type": "probe-color-reference",
            "color-id": `_c${colour}`,
          },
          section("meta-attributes", this.configurations.ofColour("probe")),
        ),
      );
    const ends = {
      "start-place-id": `_p${from.place}`,
      "start-trigger": from.on,
      "end-place-id": `_p${to.place}`,
      "end-trigger": to.on,
    };
    return tag("probe", { id, name, ...ends }, [
      tag("color-refs", {}, refs),
      ...section("meta-attributes", this.configurations.ofPlace()),
    ]);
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
        "a weight for each binding": mode.binding !== undefined,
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
      [
        tag("modes", {}, modes),
        tag("connections", {}, connections),
        this.metaAttributes(transition),
      ],
    );
  }
}

/** Writes only what QPME's simulator runs. */
export const qpeWriter: Writer = {
  name: "QPME",
  extension: ".qpe",
  summary:
    "A net of queueing places and immediate transitions. It has the probes, and the experiments that QPME can run.",
  write(model) {
    const out = new ExportBuilder(model, "QPME");
    out.warnOfExtras(["label", "rotation", "bends"], ["probe", "experiment"]);
    const file = new QpeFile(out, new Configurations(model, out));
    // SimQPN puts names into XPath queries as they are. Only names bring an apostrophe into the file.
    for (const element of model.elements)
      if ("name" in element && element.name.includes("'"))
        out.warn("SimQPN fails on an apostrophe, so it becomes ’", element.name);
    return out.finish(`${XML_DECLARATION}${file.text().replaceAll("'", "’")}\n`);
  },
};
