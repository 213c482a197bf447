import RBush from "rbush";
import type { DraftView } from "../../model/draft.ts";
import type { Box } from "../../model/geometry/plane.ts";
import { stepFrom } from "../../model/geometry/plane.ts";
import { endsOf, type Route, routeOf } from "../../model/geometry/route.ts";
import { type Outline, outlineOf } from "../../model/geometry/shapes.ts";
import { headOf, leafOf } from "../../model/path.ts";
import type {
  Arc,
  ArrayLink,
  Drawable,
  Element,
  Id,
  Instance,
  Path,
  Point,
} from "../../model/types.ts";
import { STEPS } from "./array-links.ts";
import { captionOf, inscriptionOf } from "./captions.ts";
import { locateInInstance } from "./cells.ts";
import { arcFigure, type Figure, nodeFigure, noteFigure, type SheetView } from "./figures.ts";
import { instanceFigure } from "./instance-figure.ts";
import { relabelled } from "./label-placement.ts";

/** What a sheet needs to know of the document around it. */
export interface SheetContext {
  readonly draft: DraftView;
  /** As the document has it, or as a gesture under way would leave it. */
  element(id: Id): Element | undefined;
  /** Undefined if the subnet is missing or holds itself. */
  innerSheet(instance: Instance): Sheet | undefined;
  arraySize(instance: Instance): readonly [number, number];
  /** Of all the arrays of a subnet. */
  linksOf(subnet: Id | undefined): readonly ArrayLink[];
  /** Told the old and new boxes of what has changed; undefined means nearly everything. */
  damaged(sheet: Sheet, figures: readonly Figure[] | undefined): void;
}

/** Above this many changes at once, rebuilding the index is quicker than updating it. */
const MOST_UPDATED = 2000;
/** On a larger sheet, text keeps clear only of its own node's arcs, since every edit looks at all of it. */
const MOST_RELABELLED = 2500;
const LINK_LENGTH = 160;

/** The figures of the top sheet or of one subnet, in a spatial index that follows edits. */
export class Sheet implements SheetView {
  readonly id: Id | undefined;
  readonly draft: DraftView;
  readonly element: SheetContext["element"];
  readonly instances = new Set<Id>();
  private readonly context: SheetContext;
  private readonly figures = new Map<Id, Figure>();
  private readonly tree = new RBush<Figure>();
  /** The straight arcs between two nodes, where there are several or there has been one. */
  private readonly bundles = new Map<string, Id[]>();
  private pending = new Set<Id>();

  constructor(id: Id | undefined, context: SheetContext) {
    this.id = id;
    this.context = context;
    this.draft = context.draft;
    this.element = (element) => context.element(element);
  }

  get size(): number {
    return this.figures.size;
  }

  figure(id: Id): Figure | undefined {
    return this.figures.get(id);
  }

  all(): Figure[] {
    return [...this.figures.values()];
  }

  search(box: Box): Figure[] {
    return this.tree.search(box);
  }

  bounds(): Box | undefined {
    const { minX, minY, maxX, maxY }: Box = this.tree.toJSON();
    return this.figures.size > 0 ? { minX, minY, maxX, maxY } : undefined;
  }

  locate(path: Path): Outline | undefined {
    const head = headOf(path);
    const element = this.shown(head);
    if (element?.type === "place" || element?.type === "transition") return outlineOf(element);
    const figure = this.figures.get(head);
    return figure?.type === "instance" ? locateInInstance(figure, path) : undefined;
  }

  touch(id: Id): void {
    this.pending.add(id);
  }

  /** Brings the touched figures up to date, with the arcs that stick to them. */
  sync(): void {
    if (this.pending.size === 0) return;
    const touched = this.pending;
    this.pending = new Set();
    const gone: Figure[] = [];
    const fresh: Figure[] = [];
    const replace = (id: Id, figure: Figure | undefined): void => {
      const old = this.figures.get(id);
      if (old) gone.push(old);
      if (figure) fresh.push(figure);
      if (figure) this.figures.set(id, figure);
      else this.figures.delete(id);
    };
    const [arcs, nodes] = [new Set<Id>(), new Set<Id>()];
    const isFirst = this.figures.size === 0;
    for (const id of touched) {
      const element = this.shown(id);
      const type = (element ?? this.figures.get(id)?.element)?.type;
      if (type === "arc") arcs.add(id);
      else if (type === "place" || type === "transition") nodes.add(id);
      else if (element?.type === "note") replace(id, noteFigure(element));
      else if (element?.type === "instance") replace(id, this.instanceFigure(element));
      else replace(id, undefined);
      if (element?.type === "instance") this.instances.add(id);
      else this.instances.delete(id);
      if (type !== "arc" && !isFirst) for (const arc of this.draft.arcsAt(id)) arcs.add(arc.id);
    }
    for (const id of [...arcs]) for (const twin of this.rebundle(id)) arcs.add(twin);
    for (const id of arcs) {
      const before = this.figures.get(id)?.element;
      const arc = this.shown(id);
      for (const each of isFirst ? [] : [before, arc]) {
        if (each?.type !== "arc") continue;
        for (const end of endsOf(each)) if (end === headOf(end)) nodes.add(end);
      }
      replace(id, arc?.type === "arc" ? this.arcFigure(arc) : undefined);
    }
    for (const id of nodes) {
      const node = this.shown(id);
      const isNode = node?.type === "place" || node?.type === "transition";
      if (isNode) replace(id, nodeFigure(node, captionOf(this.draft, node), this.neighbours(id)));
      else if (!node) replace(id, undefined);
    }
    this.reindex(gone, fresh);
    if (this.size > MOST_RELABELLED) return;
    gone.length = fresh.length = 0;
    for (const figure of relabelled(this, this.linkLines())) replace(figure.element.id, figure);
    if (fresh.length > 0) this.reindex(gone, fresh);
  }

  /** Roughly where the links of arrays leave its ports. */
  private linkLines(): Route[] {
    return this.context.linksOf(this.id).flatMap(({ transition, place, toward }) =>
      [transition, place].flatMap((port, isPlace) => {
        const at = this.locate(port);
        return at ? [[at, stepFrom(at, STEPS[toward], isPlace ? -LINK_LENGTH : LINK_LENGTH)]] : [];
      }),
    );
  }

  private reindex(gone: readonly Figure[], fresh: readonly Figure[]): void {
    const isSweeping = gone.length + fresh.length > MOST_UPDATED;
    if (isSweeping) this.tree.clear().load(this.all());
    else {
      for (const figure of gone) this.tree.remove(figure);
      this.tree.load(fresh);
    }
    this.context.damaged(this, isSweeping ? undefined : [...gone, ...fresh]);
  }

  private shown(id: Id): Drawable | undefined {
    const element = this.context.element(id);
    if (!element || !("x" in element || element.type === "arc")) return undefined;
    const isHidden = this.draft.find("layer", element.layer)?.hidden;
    return element.subnet === this.id && !isHidden ? element : undefined;
  }

  private instanceFigure(instance: Instance): Figure {
    const { context } = this;
    return instanceFigure(
      instance,
      this,
      context.innerSheet(instance),
      context.arraySize(instance),
    );
  }

  /** Files an arc under its ends as they now are, and returns the arcs whose lanes that changes. */
  private rebundle(id: Id): Id[] {
    const [before, after] = [this.figures.get(id)?.element, this.shown(id)].map(bundleKey);
    if (before === after) return [];
    const left = before ? (this.bundles.get(before) ?? []).filter((other) => other !== id) : [];
    if (before && left.length > 0) this.bundles.set(before, left);
    else if (before) this.bundles.delete(before);
    const joined = after ? (this.bundles.get(after) ?? []).filter((other) => other !== id) : [];
    if (after) this.bundles.set(after, [...joined, id].sort());
    return [...left, ...joined];
  }

  private arcFigure(arc: Arc): Figure | undefined {
    const [tail, head] = endsOf(arc).map((end) => this.locate(end));
    if (!tail || !head) return undefined;
    const bundle = this.bundles.get(bundleKey(arc) ?? "") ?? [arc.id];
    const rank = bundle.indexOf(arc.id) - (bundle.length - 1) / 2;
    const lane = arc.kind === "output" ? -rank : rank;
    const text = [this.everyCell(arc.place), this.everyCell(arc.transition)]
      .concat(inscriptionOf(this.draft, arc))
      .filter(Boolean)
      .join(" · ");
    return arcFigure(arc, routeOf(tail, head, arc, lane), text, lane);
  }

  /** An arc to every cell ends at the array's frame, so its text names the port. */
  private everyCell(end: Path): string {
    const head = headOf(end);
    if (end[head.length] !== "/" || !this.draft.find("instance", head)?.array) return "";
    const port = this.draft.get(leafOf(end));
    return port && "name" in port ? `each ${port.name}` : "";
  }

  /** Where the arcs of a node head for when they leave it. */
  private neighbours(node: Id): Point[] {
    return this.draft.arcsAt(node).flatMap((arc) => {
      const figure = this.figures.get(arc.id);
      if (figure?.type !== "arc") return [];
      return figure.route[endsOf(arc)[0] === node ? 1 : figure.route.length - 2];
    });
  }
}

function bundleKey(element: Element | undefined): string | undefined {
  const isStraight = element?.type === "arc" && !element.bends?.length;
  return isStraight ? `${element.place}//${element.transition}` : undefined;
}
