import { exponentialLaw } from "../../model/laws/index.ts";
import type { Id, Point } from "../../model/types.ts";
import type { Format, Imported, ReadOptions } from "../format.ts";
import { ImportBuilder, listEach, unless } from "../import-builder.ts";
import { native } from "../native/read.ts";
import { readPage } from "../pages.ts";
import type { XmlElement } from "../xml.ts";
import { ArcReader } from "./arcs.ts";
import { checksumOf, TOOL } from "./checksum.ts";
import { bendsOf, blockOf, capacityOf, idOf, labelOf, pointOf } from "./labels.ts";
import { type Firing, PipeExtensions } from "./pipe.ts";
import { type Sheet, sheetsOf } from "./sheets.ts";
import { StochasticAnnotations } from "./stochastic.ts";
import { checkNetClass, isSymmetric, nodesById } from "./structure.ts";
import { foldIntoSubnets, type Subprocess } from "./subnets.ts";
import { SymmetricLabels } from "./symmetric.ts";
import { INTERVALS_REMARK, intervalFiring } from "./tina.ts";
import { unreadIn } from "./unread.ts";
import { WopedTiming } from "./woped.ts";

const SPACING = 120;
const GRID_COLUMNS = 10;
const MOST_ON_A_SPOT = 5;
/** An instance needs more room than the transition that WoPeD draws for a subprocess. */
const SPREAD_FOR_INSTANCES: Point = { x: 1.75, y: 1.25 };

export const pnml: Format = {
  name: "PNML or PIPE",
  recognises: ({ root }) => root?.name === "pnml",
  read({ root }, { page, fileName, timing }) {
    const nets = [["net"], ["module", "net"]].flatMap((path) => (root as XmlElement).all(...path));
    if (nets.length === 0) (root as XmlElement).fail("holds no net.");
    const names = nets.map((net) => labelOf(net, "name") ?? net.get("id") ?? "Net");
    // WoPeD names no net.
    const titleOf = (name: string): string =>
      (name === "noID" && fileName?.replace(/\.\w+$/, "")) || name;
    return readPage(
      names,
      (at) => isEmpty(nets[at]),
      page,
      (at) => readNet(nets[at], titleOf(names[at]), timing),
    );
  },
};

function isEmpty({ children }: XmlElement): boolean {
  return children.every((child) =>
    child.name === "page" ? isEmpty(child) : !/^(place|transition)$/.test(child.name),
  );
}

function readNet(net: XmlElement, name: string, timing: ReadOptions["timing"]): Imported {
  const whole = blockOf(net, TOOL)?.all("model")[0];
  if (whole && whole.get("seal") === checksumOf(net))
    return native.read({ text: whole.text, root: undefined }, {});
  const imported = new NetReader(net).read(name, timing);
  if (whole)
    imported.problems.unshift({
      severity: "warning",
      message:
        "The net was changed in another tool after Petriloom wrote it, so only its standard part is read, without timing or queues.",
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
  private symmetric: SymmetricLabels | undefined;
  private isHeaped = false;
  private unplaced = 0;
  /** Pages do not share coordinates, so each is moved below the one before. */
  private top = 0;
  private bottom = 0;
  private spread: Point = { x: 1, y: 1 };

  constructor(private readonly net: XmlElement) {}

  read(name: string, timing: ReadOptions["timing"]): Imported {
    const sheets = sheetsOf(this.net);
    const objects = sheets.flatMap((sheet) => sheet.objects);
    checkNetClass(this.net, objects);
    const nodes = nodesById(objects);
    this.nameNodes(
      objects.filter((object) => object.name === "place" || object.name === "transition"),
    );
    const warn = (text: string): void => this.into.warn(text);
    const stochastic = new StochasticAnnotations(this.net, objects, warn, timing);
    const woped = new WopedTiming(objects, warn);
    const pipe = new PipeExtensions(this.net, nodes, this.names, this.into);
    this.symmetric = isSymmetric(this.net, objects)
      ? new SymmetricLabels(objects, this.into)
      : undefined;
    const arcs = new ArcReader(nodes, this.ids, this.names, pipe, this.symmetric, this.into);
    if (sheets.some(({ refines }) => refines)) this.spread = SPREAD_FOR_INSTANCES;
    const tops = new Map<Sheet | undefined, number>();
    const subprocesses: Subprocess[] = [];
    for (const sheet of sheets) {
      tops.set(sheet, this.top);
      subprocesses.push(...this.subprocessOf(sheet, tops.get(sheet.outer) ?? 0));
      for (const object of sheet.objects) {
        if (object.name === "place") this.readPlace(object, pipe);
        else if (object.name === "transition")
          this.readTransition(
            object,
            stochastic.firingOf(object) ??
              pipe.firingOf(object) ??
              intervalFiring(object) ??
              woped.firingOf(object),
          );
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
    const intervals = objects.filter((object) => object.all("delay", "interval").length > 0);
    if (intervals.length > 0) warn(`${INTERVALS_REMARK}: ${listEach(intervals.map(idOf))}.`);
    for (const [what, names] of unreadIn(objects, this.symmetric !== undefined))
      this.into.warn(`${what} are left out: ${listEach(names)}.`);
    foldIntoSubnets(this.into, subprocesses);
    const needsLayout = this.unplaced > 0 || this.isHeaped;
    return { ...this.into.finish(name), untimed, needsLayout, timing: stochastic.timing };
  }

  /** `top` is that of the sheet on which its transition stands. */
  private subprocessOf(sheet: Sheet, top: number): Subprocess[] {
    const { refines, objects } = sheet;
    if (!refines) return [];
    const at = pointOf(refines.all("graphics", "position")[0]) ?? { x: 0, y: 0 };
    const id = idOf(refines);
    const name = labelOf(refines, "name") ?? id;
    const nodes = objects.flatMap((object) => this.ids.get(object) ?? []);
    return [{ sheet, id, name, nodes, at: this.placed(at, top) }];
  }

  /** PNML lets names repeat, and results are told apart by name. */
  private nameNodes(nodes: readonly XmlElement[]): void {
    const taken = new Set<string>();
    const renamed: string[] = [];
    for (const node of nodes) {
      const id = idOf(node);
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
      name: this.names.get(idOf(node)) as string,
    };
    const position = pointOf(node.all("graphics", "position")[0]);
    if (position) return { ...named, ...this.apart(this.moved(position)) };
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
      ...(node.all("initialMarking").length === 0 && this.symmetric?.place(node)),
      capacity: unless(String(capacityOf(node)), "0"),
    });
  }

  private readTransition(node: XmlElement, firing: Firing | undefined): void {
    const basics = this.basics(node);
    if (!firing) this.untimed.push(basics.name);
    this.into.add({
      type: "transition",
      ...basics,
      rotation: Number(labelOf(node, "orientation")) % 180 || undefined,
      ...(firing ?? { timing: { kind: "race", delay: exponentialLaw(1) } }),
      ...(this.symmetric && { guard: this.symmetric.guard(node) }),
    });
  }

  private readNote(node: XmlElement): void {
    this.into.add({
      type: "note",
      id: this.into.idLike("note"),
      ...this.moved({ x: node.layout("x") ?? 0, y: node.layout("y") ?? 0 }),
      width: Math.abs(node.layout("width") || 160),
      height: Math.abs(node.layout("height") || 80),
      text: labelOf(node, "text") ?? "",
    });
  }
}
