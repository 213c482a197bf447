import { listNames } from "../model/flat/checks.ts";
import type { FlatNet, Named } from "../model/flat/types.ts";
import { flatten } from "../model/flatten.ts";
import { errorsIn, ModelError, type Problem } from "../model/problem.ts";
import type { Element, ElementType, Model, Point } from "../model/types.ts";

export interface Exported {
  readonly text: string;
  /** What the file does not hold, to be shown before it is saved. */
  readonly problems: Problem[];
}

export interface Writer {
  readonly name: string;
  readonly extension: string;
  /** Throws a `ModelError` that lists what the format cannot hold without changing the net. */
  write(model: Model): Exported;
}

const SPACING = 120;
const COLUMNS = 12;
const EXTRAS = new Map<ElementType, string>([
  ["parameter", "Parameters are replaced by their values"],
  ["instance", "Subnets are expanded"],
  ["measure", "Measures are left out"],
  ["probe", "Probes are left out"],
  ["experiment", "Experiments are left out"],
  ["lp", "LPs are left out"],
  ["layer", "Layers are left out"],
  ["note", "Notes are left out"],
]);

/** The flat net for another tool's format, and what that format cannot hold, grouped by cause. */
export class Export {
  readonly net: FlatNet;
  private readonly elements: ReadonlyMap<string, Element>;
  private readonly causes = new Map<
    string,
    { severity: Problem["severity"]; names: Set<string> }
  >();
  private readonly bottom: number;
  private unplaced = 0;

  constructor(
    private readonly model: Model,
    private readonly format: string,
  ) {
    const { net, problems } = flatten(model);
    if (errorsIn(problems).length > 0) throw new ModelError(errorsIn(problems));
    this.net = net;
    this.elements = new Map(model.elements.map((element) => [element.id, element]));
    this.bottom = model.elements.reduce(
      (most, each) => ("y" in each ? Math.max(most, each.y) : most),
      0,
    );
  }

  /** The nodes inside instances go on a grid below the rest. */
  positionOf({ path, element }: Named): Point {
    const node = this.elements.get(element);
    if (path === element && node && "x" in node) return { x: node.x, y: node.y };
    const at = this.unplaced++;
    return {
      x: SPACING * (1 + (at % COLUMNS)),
      y: this.bottom + SPACING * (1 + Math.floor(at / COLUMNS)),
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

  /** For a format that gets the flat net and nothing else. */
  warnOfExtras(): void {
    for (const element of this.model.elements) {
      const cause = EXTRAS.get(element.type);
      if (cause) this.warn(cause, "name" in element ? element.name : element.id);
      if (element.type === "arc" && element.bends?.length)
        this.warn("Arcs are straightened", element.id);
    }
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
