import { exponentialLaw } from "../../model/laws/index.ts";
import type { Id, Point } from "../../model/types.ts";
import type { Format, Imported } from "../format.ts";
import { ImportBuilder, listEach, unless } from "../import-builder.ts";
import { native } from "../native/read.ts";
import { readPage } from "../pages.ts";
import type { XmlElement } from "../xml.ts";
import { ArcReader } from "./arcs.ts";
import { checksumOf, TOOL } from "./checksum.ts";
import { bendsOf, blockOf, labelOf, pointOf, wholeNumber } from "./labels.ts";
import { type Firing, PipeExtensions } from "./pipe.ts";
import { type Sheet, sheetsOf } from "./sheets.ts";
import { StochasticAnnotations } from "./stochastic.ts";
import { checkNetClass, nodesById } from "./structure.ts";
import { foldIntoSubnets, type Subprocess } from "./subnets.ts";
import { unreadIn } from "./unread.ts";

const SPACING = 120;
const GRID_COLUMNS = 10;
const MOST_ON_A_SPOT = 5;
/** An instance needs more room than the transition that WoPeD draws for a subprocess. */
const SPREAD_FOR_INSTANCES: Point = { x: 1.75, y: 1.25 };

export const pnml: Format = {
  name: "PNML or PIPE",
  recognises: ({ root }) => root?.name === "pnml",
  read({ root }, { page, fileName }) {
    const nets = (root as XmlElement).all("net");
    if (nets.length === 0) (root as XmlElement).fail("holds no net.");
    const names = nets.map((net) => labelOf(net, "name") ?? net.get("id") ?? "Net");
    // WoPeD names no net.
    const titleOf = (name: string): string =>
      (name === "noID" && fileName?.replace(/\.\w+$/, "")) || name;
    return readPage(names, page, (at) => readNet(nets[at], titleOf(names[at])));
  },
};

function readNet(net: XmlElement, name: string): Imported {
  const whole = blockOf(net, TOOL)?.all("model")[0];
  if (whole && whole.get("seal") === checksumOf(net))
    return native.read({ text: whole.text, root: undefined }, {});
  const imported = new NetReader(net).read(name);
  if (whole)
    imported.problems.unshift({
      severity: "warning",
      message:
        "The net was changed in another tool after Petriloom wrote it, so only its standard part is read, without timing, colours or queues.",
    });
  return imported;
}

class NetReader {
  private readonly into = new ImportBuilder();
  private readonly ids = new Map<XmlElement, Id>();
  /** By the file's ids. */
  private readonly names = new Map<string, string>();
  private readonly untimed: string[] = [];
  private readonly spots = new Map<string, number>();
  private isHeaped = false;
  private unplaced = 0;
  /** Pages do not share coordinates, so each is moved below the one before. */
  private top = 0;
  private bottom = 0;
  private spread: Point = { x: 1, y: 1 };

  constructor(private readonly net: XmlElement) {}

  read(name: string): Imported {
    const sheets = sheetsOf(this.net);
    const objects = sheets.flatMap((sheet) => sheet.objects);
    checkNetClass(this.net, objects);
    const nodes = nodesById(objects);
    this.nameNodes(
      objects.filter((object) => object.name === "place" || object.name === "transition"),
    );
    const stochastic = new StochasticAnnotations(this.net, objects, (text) => this.into.warn(text));
    const pipe = new PipeExtensions(this.net, nodes, this.names, this.into);
    const arcs = new ArcReader(nodes, this.ids, pipe, this.into);
    if (sheets.some(({ refines }) => refines)) this.spread = SPREAD_FOR_INSTANCES;
    const tops = new Map<Sheet | undefined, number>();
    const subprocesses: Subprocess[] = [];
    for (const sheet of sheets) {
      tops.set(sheet, this.top);
      subprocesses.push(...this.subprocessOf(sheet, tops.get(sheet.outer) ?? 0));
      for (const object of sheet.objects) {
        if (object.name === "place") this.readPlace(object, pipe);
        else if (object.name === "transition")
          this.readTransition(object, stochastic.firingOf(object) ?? pipe.firingOf(object));
        else if (object.name === "arc")
          arcs.read(
            object,
            bendsOf(object).map((point) => this.moved(point)),
          );
        else if (object.name === "definition") pipe.readDefinition(object);
        else if (object.name === "labels") this.readNote(object);
      }
      this.top = this.bottom;
    }
    arcs.finish();
    const untimed =
      this.untimed.length > 0 &&
      this.untimed.length === objects.filter((object) => object.name === "transition").length;
    if (this.untimed.length > 0) {
      this.into.warn(
        `No timing could be read for ${untimed ? "any transition" : listEach(this.untimed)}. A simulation assumes an exponential delay of rate 1, with one server.`,
      );
    }
    for (const [what, names] of unreadIn(objects))
      this.into.warn(`${what} are left out: ${listEach(names)}.`);
    foldIntoSubnets(this.into, subprocesses);
    const needsLayout = this.unplaced > 0 || this.isHeaped;
    return { ...this.into.finish(name), untimed, needsLayout };
  }

  /** `top` is that of the sheet on which its transition stands. */
  private subprocessOf(sheet: Sheet, top: number): Subprocess[] {
    const { refines, objects } = sheet;
    if (!refines) return [];
    const [at = { x: 0, y: 0 }] = refines.all("graphics", "position").map(pointOf);
    const id = refines.require("id");
    const name = labelOf(refines, "name") ?? id;
    const nodes = objects.flatMap((object) => this.ids.get(object) ?? []);
    return [{ sheet, id, name, nodes, at: this.placed(at, top) }];
  }

  /** PNML lets names repeat, and results are told apart by name. */
  private nameNodes(nodes: readonly XmlElement[]): void {
    const taken = new Set<string>();
    const renamed: string[] = [];
    for (const node of nodes) {
      const id = node.require("id");
      const wanted = labelOf(node, "name") ?? id;
      let name = wanted;
      while (taken.has(name)) name = `${name} (${id})`;
      if (name !== wanted) renamed.push(name);
      taken.add(name);
      this.names.set(id, name);
      this.ids.set(node, this.into.idLike(id));
    }
    if (renamed.length > 0)
      this.into.warn(`Names that repeat have their id added: ${listEach(renamed)}.`);
  }

  private placed({ x, y }: Point, top: number): Point {
    return { x: x * this.spread.x, y: y * this.spread.y + top };
  }

  private moved(point: Point): Point {
    const placed = this.placed(point, this.top);
    this.bottom = Math.max(this.bottom, placed.y + SPACING);
    return placed;
  }

  /** WoPeD saves the transitions of one operator on the same spot. */
  private apart({ x, y }: Point): Point {
    const earlier = this.spots.get(`${x} ${y}`) ?? 0;
    this.spots.set(`${x} ${y}`, earlier + 1);
    // Some tools write 0, 0 for every node.
    if (earlier >= MOST_ON_A_SPOT) this.isHeaped = true;
    return { x, y: y + (earlier * SPACING) / 2 };
  }

  private basics(node: XmlElement): Point & { id: Id; name: string } {
    const named = {
      id: this.ids.get(node) as Id,
      name: this.names.get(node.require("id")) as string,
    };
    const [position] = node.all("graphics", "position");
    if (position) return { ...named, ...this.apart(this.moved(pointOf(position))) };
    const at = this.unplaced++;
    return {
      ...named,
      x: SPACING * (at % GRID_COLUMNS),
      y: -SPACING * (1 + Math.floor(at / GRID_COLUMNS)),
    };
  }

  private readPlace(node: XmlElement, pipe: PipeExtensions): void {
    this.into.add({
      type: "place",
      ...this.basics(node),
      tokens: pipe.marking(node).map(({ colour, count }) => ({
        colour,
        initial: count,
      })),
      capacity: unless(
        String(wholeNumber(node, labelOf(node, "capacity") ?? "0", "capacity")),
        "0",
      ),
    });
  }

  private readTransition(node: XmlElement, firing: Firing | undefined): void {
    const basics = this.basics(node);
    if (!firing) this.untimed.push(basics.name);
    this.into.add({
      type: "transition",
      ...basics,
      rotation: unless(node.numberIn(labelOf(node, "orientation") ?? "0", "orientation") % 180, 0),
      ...(firing ?? { timing: { kind: "race", delay: exponentialLaw(1) } }),
    });
  }

  private readNote(node: XmlElement): void {
    this.into.add({
      type: "note",
      id: this.into.idLike("note"),
      ...this.moved(pointOf(node)),
      width: node.number("width", 160),
      height: node.number("height", 80),
      text: labelOf(node, "text") ?? "",
    });
  }
}
