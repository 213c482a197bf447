import { listNames } from "../model/flat/list-names.ts";
import { ModelError, type Problem } from "../model/problem.ts";
import type { Element, Id } from "../model/types.ts";
import type { Imported } from "./format.ts";

/** Scaling a file's numbers can take them past the largest there is. */
function overflows(value: unknown): boolean {
  if (typeof value === "number") return !Number.isFinite(value);
  return typeof value === "object" && Object.values(value ?? {}).some(overflows);
}

/** Collects the elements of a model from another tool's file, and what had to be changed. */
export class ImportBuilder {
  readonly elements: Element[] = [];
  private readonly problems: Problem[] = [];
  private readonly ids = new Set<Id>();

  /** An id like the file's own, so that an element keeps its random numbers when the file is edited. */
  idLike(wanted: string): Id {
    const stem = wanted.replace(/[/@]/g, "_") || "e";
    let id = stem;
    for (let suffix = this.ids.size; this.ids.has(id); suffix++) id = `${stem}~${suffix}`;
    this.ids.add(id);
    return id;
  }

  add<T extends Element>(element: T): T {
    this.elements.push(element);
    return element;
  }

  warn(message: string, element?: Id): void {
    this.problems.push({ severity: "warning", message, element });
  }

  finish(name: string): Imported {
    // Going through JSON leaves out the fields that hold undefined.
    const text = JSON.stringify(this.elements);
    const endless = text.includes(":null") && this.elements.find(overflows);
    if (endless) {
      const title = "name" in endless ? endless.name : endless.id;
      throw new ModelError(
        `The ${endless.type} ${title} has a position or number that is too large.`,
      );
    }
    const elements: Element[] = JSON.parse(text);
    return { model: { name, description: "", elements }, problems: this.problems };
  }
}

/** Undefined for the default, which the document leaves out. */
export function unless<T>(value: T, fallback: T): T | undefined {
  return value === fallback ? undefined : value;
}

/** For a report, which names each element unless there are hundreds. */
export function listEach(names: readonly string[]): string {
  return listNames(names, 200);
}
