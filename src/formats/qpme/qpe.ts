import { exponentialLaw } from "../../model/laws/index.ts";
import type {
  DepartureOrder,
  Discipline,
  Holding,
  Id,
  Law,
  Point,
  ProbeEnd,
  QueueSpec,
  QueueUse,
} from "../../model/types.ts";
import type { Format, Imported, ReadOptions } from "../format.ts";
import { ImportBuilder, unless } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";
import { SCALE } from "./conventions.ts";
import { serviceLaw } from "./laws.ts";
import { configurationsOf, detailedLevel, metaOf, readExperiment } from "./settings.ts";
import { type ColourRef, type Ends, TransitionReader } from "./transitions.ts";

const STRATEGIES: readonly Discipline[] = ["FCFS", "PS", "IS", "RANDOM", "PRIO"];
const DEPARTURES = new Map<string, DepartureOrder>([
  ["NORMAL", "any"],
  ["FIFO", "fifo"],
  ["RANDOM", "random"],
]);
const PORTS = ["input-place", "output-place"];

export const qpe: Format = {
  name: "QPME .qpe",
  recognises: ({ root }) =>
    root?.name === "net" &&
    (root.get("qpme-version") !== undefined || root.all("places").length > 0),
  read: ({ root }, options) => new QpeReader(root as XmlElement, options).read(),
};

function queueSpecOf(queue: XmlElement): QueueSpec {
  const strategy = queue.require("strategy");
  const discipline =
    STRATEGIES.find((each) => each === strategy) ??
    queue.fail(`has the unknown strategy ${strategy}.`);
  const servers =
    discipline === "IS" ? undefined : unless(String(queue.number("number-of-servers", 1)), "1");
  return { discipline, servers };
}

class QpeReader {
  private readonly into = new ImportBuilder();
  /** By the file's ids. */
  private readonly colours = new Map<string, Id>();
  private readonly queues = new Map<string, Id>();
  private readonly places = new Map<string, Ends>();
  /** The same from the top sheet, for probes. */
  private readonly placesFromTop = new Map<string, Ends>();
  private readonly colourRefs = new Map<string, ColourRef>();
  /** In the file, and in the model. */
  private readonly colourNames = new Map<Id, [string, string]>();
  /** Those of the colours, which have no field for one. */
  private readonly descriptions: string[] = [];
  private unplaced = 0;

  constructor(
    private readonly net: XmlElement,
    private readonly options: ReadOptions,
  ) {}

  read(): Imported {
    const { net, into } = this;
    for (const queue of net.all("queues", "queue")) this.readQueue(queue);
    this.readSheet(net, undefined, "", "");
    for (const probe of net.all("probes", "probe")) this.readProbe(probe);
    const colourRefs = [...this.colourRefs.values()]
      .map(({ source }) => source)
      .concat(net.all("probes", "probe", "color-refs", "color-ref"));
    for (const configuration of configurationsOf(net))
      into.add(readExperiment(configuration, colourRefs, into));
    const name = this.options.fileName?.replace(/\.qpe$/i, "") || "QPME model";
    if (into.elements.some((element) => "stats" in element && element.stats !== undefined))
      into.warn("The bucket sizes are left out, as histograms choose their own.");
    const { model, problems } = into.finish(name);
    const description = this.descriptions.join("\n");
    return { model: { ...model, description }, problems, needsLayout: this.unplaced > 0 };
  }

  private readSheet(sheet: XmlElement, subnet: Id | undefined, names: string, path: string): void {
    for (const colour of sheet.all("colors", "color")) {
      const tint = /^#[\da-f]{6}$/i.exec(colour.get("real-color") ?? "")?.[0] ?? "#808080";
      const id = this.register(this.colours, colour);
      const name = colour.require("name");
      this.colourNames.set(id, [name, names + name]);
      if (colour.get("description"))
        this.descriptions.push(`${names}${name}: ${colour.get("description")}`);
      this.into.add({ type: "colour", id, name: names + name, tint });
    }
    for (const place of sheet.all("places", "place")) {
      if (this.places.has(place.require("id"))) place.fail("has the id of another place.");
      const isSubnet = place.get("type") === "subnet-place";
      const ends = isSubnet
        ? this.readSubnet(place, subnet, names, path)
        : this.readPlace(place, subnet);
      this.places.set(place.require("id"), ends);
      this.placesFromTop.set(place.require("id"), {
        entry: path + ends.entry,
        exit: path + ends.exit,
      });
      for (const source of place.all("color-refs", "color-ref")) {
        this.colourRefs.set(source.require("id"), { place, source, colour: this.colourOf(source) });
      }
    }
    const { into, places, colourRefs } = this;
    const transitions = new TransitionReader(sheet, { into, subnet, places, colourRefs });
    for (const transition of sheet.all("transitions", "transition"))
      transitions.read(transition, this.positionOf(transition));
  }

  private readQueue(queue: XmlElement): void {
    const id = this.register(this.queues, queue);
    this.into.add({ type: "queue", id, name: queue.require("name"), ...queueSpecOf(queue) });
  }

  private readPlace(place: XmlElement, subnet: Id | undefined): Ends {
    const id = this.into.idLike(place.require("id"));
    const kind = place.get("type") ?? "ordinary-place";
    if (kind !== "ordinary-place" && kind !== "queueing-place")
      place.fail(`is of the unknown kind ${kind}.`);
    const order = place.get("departure-discipline") ?? "NORMAL";
    const departure =
      DEPARTURES.get(order) ?? place.fail(`has the unknown departure discipline ${order}.`);
    const refs = place.all("color-refs", "color-ref");
    const laws = kind === "queueing-place" ? this.readLaws(place, refs) : [];
    const tokens = refs.map(
      (ref, at): Holding => ({
        colour: this.colourOf(ref),
        initial: String(ref.number("initial-population", 0)),
        capacity: unless(String(ref.number("maximum-capacity", 0)), "0"),
        service: JSON.stringify(laws[at]) === JSON.stringify(laws[0]) ? undefined : laws[at],
        // QPME serves the lower number first.
        priority: -ref.number("priority", 0) || undefined,
      }),
    );
    if (refs.some((ref) => ref.number("ranking", 0) > 0)) {
      this.into.warn(
        `The rankings in place ${place.require("name")} are left out; QPME gives them no meaning either.`,
        id,
      );
    }
    this.into.add({
      type: "place",
      id,
      subnet,
      name: place.require("name"),
      ...this.positionOf(place),
      tokens,
      departure: unless(departure, "any"),
      queueing:
        kind === "queueing-place"
          ? { queue: this.queueOf(place), service: laws[0] ?? exponentialLaw(1) }
          : undefined,
      stats: detailedLevel(place, this.net),
    });
    return { entry: id, exit: id };
  }

  /** The earliest files have no list of queues, and say it at the place. */
  private queueOf(place: XmlElement): QueueUse {
    if (place.get("strategy") && !place.get("queue-ref")) return queueSpecOf(place);
    const shared = this.queues.get(place.require("queue-ref"));
    return { shared: shared ?? place.fail("names a queue that does not exist.") };
  }

  private readLaws(place: XmlElement, refs: readonly XmlElement[]): Law[] {
    const names = refs.map((ref) => this.colourNames.get(this.colourOf(ref)) as [string, string]);
    const shared = { place, options: this.options, colours: new Map(names) };
    return refs.map((ref, at) => serviceLaw({ ...shared, ref, colour: names[at][1] }));
  }

  private readSubnet(place: XmlElement, subnet: Id | undefined, names: string, path: string): Ends {
    const { into } = this;
    const name = place.require("name");
    const id = into.idLike(place.require("id"));
    const definition = into.idLike(`${id} subnet`);
    const sheet = place.all("subnet")[0] ?? place.fail("has no subnet inside.");
    this.readSheet(sheet, definition, `${names}${name}.`, `${path}${id}/`);
    const [entry, exit] = PORTS.map((port) => {
      const inner = sheet.all("places", "place").find((each) => each.get("name") === port);
      return (
        this.places.get(inner?.require("id") ?? "")?.entry ?? place.fail(`has no ${port} inside.`)
      );
    });
    if (
      place.all("color-refs", "color-ref").some((ref) => ref.number("initial-population", 0) > 0)
    ) {
      into.warn(
        `The initial tokens of subnet place ${name} are left out, as they are by QPME's simulator.`,
        id,
      );
    }
    into.add({ type: "subnet", id: definition, name: names + name, ports: [entry, exit] });
    into.add({ type: "instance", id, subnet, name, ...this.positionOf(place), definition });
    return { entry: `${id}/${entry}`, exit: `${id}/${exit}` };
  }

  private readProbe(probe: XmlElement): void {
    const [from, to] = ["start", "end"].map((which): ProbeEnd | undefined => {
      const ends = this.placesFromTop.get(probe.get(`${which}-place-id`) ?? "");
      const on = probe.get(`${which}-trigger`) === "exit" ? "exit" : "entry";
      return ends && { place: ends[on], on };
    });
    if (!from || !to) {
      this.into.warn(
        `Probe ${probe.require("name")} has no ${from ? "end" : "start"} place, and is left out.`,
      );
      return;
    }
    const colours = probe.all("color-refs", "color-ref").map((ref) => this.colourOf(ref));
    this.into.add({
      type: "probe",
      id: this.into.idLike(probe.require("id")),
      name: probe.require("name"),
      from,
      to,
      colours: colours.length > 0 ? colours : undefined,
      stats: detailedLevel(probe, this.net),
    });
  }

  private register(index: Map<string, Id>, element: XmlElement): Id {
    const id = this.into.idLike(element.require("id"));
    index.set(element.require("id"), id);
    return id;
  }

  private colourOf(ref: XmlElement): Id {
    return (
      this.colours.get(ref.require("color-id")) ?? ref.fail("names a colour that does not exist.")
    );
  }

  /** Nodes without a location line up above the net. */
  private positionOf(node: XmlElement): Point {
    const location = metaOf(node).find((meta) => meta.get("location-x") !== undefined);
    if (location)
      return {
        x: SCALE * (location.layout("location-x") ?? 0),
        y: SCALE * (location.layout("location-y") ?? 0),
      };
    const at = this.unplaced++;
    return { x: 120 * (at % 8), y: -120 * (1 + Math.floor(at / 8)) };
  }
}
