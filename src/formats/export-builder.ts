import { listNames } from "../model/flat/list-names.ts";
import type { FlatNet, Named } from "../model/flat/types.ts";
import { flatten, type SymmetricNet } from "../model/flatten.ts";
import { endsOf } from "../model/geometry/route.ts";
import { leafOf } from "../model/path.ts";
import { errorsIn, ModelError, type Problem } from "../model/problem.ts";
import {
  type ArcKind,
  type Element,
  type ElementType,
  elementsOf,
  type Id,
  type Model,
  type Place,
  type Point,
  type Transition,
} from "../model/types.ts";
import { untimedProblems } from "../model/untimed.ts";

export interface Exported {
  readonly text: string;
  /** A second file that belongs beside it, under the same name. */
  readonly companion?: { readonly extension: string; readonly text: string };
  /** What the file does not hold, to be shown before it is saved. */
  readonly problems: Problem[];
}

export interface Writer {
  readonly name: string;
  readonly extension: string;
  /** Another extension that means this format. */
  readonly alias?: string;
  /** What the file holds, in a sentence. */
  readonly summary: string;
  /**
   * Throws a `ModelError` that lists what the format cannot hold without changing the net. A figure
   * shows the subnet `sheet` if one is given.
   */
  write(model: Model, sheet?: Id): Exported;
}

const SPACING = 120;
const COLUMNS = 12;
const MARGIN = 40;
const NODE_RADIUS = 20;
const EXTRAS = new Map<ElementType, string>([
  ["parameter", "Parameters are replaced by their values"],
  ["instance", "Subnets are expanded"],
  ["measure", "Measures are left out"],
  ["property", "Properties are left out"],
  ["probe", "Probes are left out"],
  ["experiment", "Experiments are left out"],
  ["lp", "LPs are left out"],
  ["layer", "Layers are left out"],
  ["note", "Notes are left out"],
]);

const DETAILS = {
  label: "Labels go back to their usual position",
  rotation: "Transitions are set upright",
  bends: "Arcs are straightened",
  spline: "Curves become straight stretches",
  stats: "Statistics levels are left out",
};
type Detail = keyof typeof DETAILS;

function has(element: Element, detail: Detail): boolean {
  if (detail === "stats") {
    if (element.type === "probe") return element.stats !== undefined;
    const parts = element.type === "place" ? [element, element.queueing, ...element.tokens] : [];
    return parts.some((part) => part?.stats !== undefined);
  }
  const value: unknown = Reflect.get(element, detail);
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** The flat net for another tool's format, and what that format cannot hold, grouped by cause. */
export class ExportBuilder {
  readonly net: FlatNet;
  readonly symmetric: SymmetricNet | undefined;
  private readonly elements: ReadonlyMap<string, Element>;
  private readonly causes = new Map<
    string,
    { severity: Problem["severity"]; names: Set<string> }
  >();
  private readonly bends = new Map<string, readonly Point[]>();
  private readonly bottom: number;
  private unplaced = 0;
  private shift: Point = { x: 0, y: 0 };

  constructor(
    private readonly model: Model,
    private readonly format: string,
  ) {
    const { net, problems, symmetric } = flatten(model);
    const errors = errorsIn(untimedProblems(problems));
    if (errors.length > 0) throw new ModelError(errors);
    this.net = net;
    this.symmetric = symmetric;
    this.elements = new Map(model.elements.map((element) => [element.id, element]));
    for (const { kind, place, transition, bends, subnet } of elementsOf(model, "arc"))
      if (bends && !subnet) this.bends.set(`${kind}/${place}/${transition}`, bends);
    this.bottom = model.elements.reduce(
      (most, each) => ("y" in each ? Math.max(most, each.y) : most),
      0,
    );
  }

  /** For a tool whose page starts at 0, 0: moves the drawing if a node, a label or a bend lies off it. */
  moveIntoView(): void {
    const points = this.model.elements.flatMap((each): readonly Point[] => {
      if (each.type === "arc") return each.subnet ? [] : (each.bends ?? []);
      if ((each.type !== "place" && each.type !== "transition") || each.subnet) return [];
      return [
        { x: each.x - NODE_RADIUS, y: each.y - NODE_RADIUS },
        { x: each.x + (each.label?.x ?? 0), y: each.y + (each.label?.y ?? -NODE_RADIUS) },
      ];
    });
    const [x, y] = (["x", "y"] as const).map((axis) => {
      const least = points.reduce((low, point) => Math.min(low, point[axis]), 0);
      return least < 0 ? MARGIN - least : 0;
    });
    this.shift = { x, y };
  }

  private moved({ x, y }: Point): Point {
    return { x: x + this.shift.x, y: y + this.shift.y };
  }

  /** Undefined for a node inside an instance. */
  drawingOf({ path }: Named): Place | Transition | undefined {
    const node = this.elements.get(path);
    return node?.type === "place" || node?.type === "transition" ? node : undefined;
  }

  bendsOf(kind: ArcKind, place: Named, transition: Named): readonly Point[] {
    return (this.bends.get(`${kind}/${place.path}/${transition.path}`) ?? []).map((bend) =>
      this.moved(bend),
    );
  }

  /** The nodes inside instances go on a grid below the rest. */
  positionOf(named: Named): Point {
    const node = this.drawingOf(named);
    if (node) return this.moved(node);
    const at = this.unplaced++;
    return {
      x: SPACING * (1 + (at % COLUMNS)),
      y: this.shift.y + this.bottom + SPACING * (1 + Math.floor(at / COLUMNS)),
    };
  }

  warn(cause: string, name: string, severity: Problem["severity"] = "warning"): void {
    const entry = this.causes.get(cause) ?? { severity, names: new Set() };
    this.causes.set(cause, entry);
    entry.names.add(name);
  }

  /** Refuses each feature that the node has. */
  refuse({ name }: { name: string }, features: Readonly<Record<string, boolean>>): void {
    for (const [feature, isUsed] of Object.entries(features))
      if (isUsed) this.warn(`${this.format} cannot hold ${feature}`, name, "error");
  }

  /** For a format that gets the flat net, the elements in `kept`, and of the drawing all but the fields in `lost`. */
  warnOfExtras(
    lost: readonly Detail[],
    kept: readonly ElementType[] = [],
    keepsDescription = false,
  ): void {
    for (const element of this.model.elements) {
      const cause = EXTRAS.get(element.type);
      if (cause && !kept.includes(element.type)) this.warn(cause, this.titleOf(element));
      for (const detail of ["spline", "stats", ...lost] as const)
        if (has(element, detail)) this.warn(DETAILS[detail], this.titleOf(element));
      if (element.type === "arc" && element.label) this.warn(DETAILS.label, this.titleOf(element));
    }
    if (this.model.description && !keepsDescription)
      this.warn("The description is left out", this.model.name);
  }

  private titleOf(element: Element): string {
    if (element.type === "note") return `"${element.text.slice(0, 20)}"`;
    if (element.type === "property") return element.value;
    if (element.type !== "arc") return element.name;
    const names = endsOf(element).map((end) => {
      const node = this.elements.get(leafOf(end));
      return node && "name" in node ? node.name : end;
    });
    return names.join(" to ");
  }

  finish(text: string): Exported {
    const problems = [...this.causes].map(([cause, { severity, names }]) => ({
      severity,
      message: `${cause}: ${listNames([...names])}.`,
    }));
    if (errorsIn(problems).length > 0) throw new ModelError(errorsIn(problems));
    return { text, problems };
  }
}
