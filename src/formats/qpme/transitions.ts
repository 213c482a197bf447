import { exponentialLaw } from "../../model/laws/index.ts";
import type { ArcTerm, Id, Mode, Path, Point } from "../../model/types.ts";
import { type ImportBuilder, unless } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";

/** Where arcs into a place of the file end, and where arcs out of it start. They differ for a subnet place. */
export interface Ends {
  readonly entry: Path;
  readonly exit: Path;
}

export interface ColourRef {
  readonly place: XmlElement;
  readonly colour: Id;
  readonly source: XmlElement;
}

/** The maps are by the file's ids. */
interface SheetContext {
  readonly into: ImportBuilder;
  readonly subnet: Id | undefined;
  readonly places: ReadonlyMap<string, Ends>;
  readonly colourRefs: ReadonlyMap<string, ColourRef>;
}

function endsOf(connection: XmlElement): [string, string] {
  return [connection.require("source-id"), connection.require("target-id")];
}

function hasDynamicWeights(mode: XmlElement): boolean {
  return Boolean(mode.get("dynamic-firing-weights") ?? mode.all("dynamic-firing-weights")[0]);
}

/** Reads the transitions of one sheet, with their modes and arcs. */
export class TransitionReader {
  private readonly drawn: ReadonlySet<string>;

  constructor(
    sheet: XmlElement,
    private readonly around: SheetContext,
  ) {
    this.drawn = new Set(
      sheet.all("connections", "connection").map((arc) => endsOf(arc).join(">")),
    );
  }

  read(source: XmlElement, position: Point): void {
    const { into, subnet } = this.around;
    const id = into.idLike(source.require("id"));
    const name = source.require("name");
    const kind = source.get("type") ?? "immediate-transition";
    const isTimed = kind === "timed-transition";
    if (!isTimed && kind !== "immediate-transition") source.fail(`is of the unknown kind ${kind}.`);
    const modes = new Map(
      source.all("modes", "mode").map((mode, at): [string, Mode] => [
        mode.require("id"),
        {
          id: `m${at + 1}`,
          name: mode.get("name") ?? `mode ${at + 1}`,
          weight: isTimed ? undefined : unless(String(mode.number("firing-weight", 1)), "1"),
          delay: isTimed ? exponentialLaw(`1 / ${mode.number("mean-firing-delay")}`) : undefined,
        },
      ]),
    );
    if (isTimed)
      into.warn(
        `Transition ${name} is timed, which QPME cannot simulate. Its modes race with exponential delays.`,
        id,
      );
    if (source.all("modes", "mode").some(hasDynamicWeights))
      into.warn(
        `The dynamic weights of transition ${name} are left out; QPME does not use them.`,
        id,
      );
    if (modes.size === 0) into.warn(`Transition ${name} has no modes, so it never fires.`, id);
    into.add({
      type: "transition",
      id,
      subnet,
      name,
      ...position,
      timing: isTimed ? { kind: "race", delay: exponentialLaw(1) } : { kind: "immediate" },
      priority: isTimed ? undefined : unless(1 + source.number("priority", 0), 1),
      weight: isTimed ? undefined : unless(String(source.number("weight", 1)), "1"),
      guard: modes.size === 0 ? "false" : undefined,
      modes: modes.size > 0 ? [...modes.values()] : undefined,
    });
    this.readArcs(source, id, modes);
  }

  private readArcs(source: XmlElement, transition: Id, modes: ReadonlyMap<string, Mode>): void {
    const { into, subnet, places, colourRefs } = this.around;
    const arcs = new Map<string, ArcTerm[]>();
    const seen = new Set<string>();
    for (const connection of source.all("connections", "connection")) {
      const [from, to] = endsOf(connection);
      const isInput = modes.has(to);
      const mode = modes.get(isInput ? to : from);
      const ref = colourRefs.get(isInput ? from : to);
      if (!mode || !ref) {
        const text = `The connection on line ${connection.line} of transition ${source.require("name")} is left out, as by QPME: one of its ends does not exist.`;
        into.warn(text, transition);
        continue;
      }
      const ends = [ref.place.require("id"), source.require("id")];
      const key = (isInput ? ends : ends.toReversed()).join(">");
      const dropped = !this.drawn.has(key)
        ? "no arc is drawn for it"
        : seen.has(`${from}>${to}`) && "it repeats another";
      seen.add(`${from}>${to}`);
      if (dropped) {
        const text = `A connection of transition ${source.require("name")} with ${ref.place.require("name")} is left out, as by QPME: ${dropped}.`;
        into.warn(text, transition);
        continue;
      }
      if (!arcs.has(key)) {
        const terms: ArcTerm[] = [];
        const place = places.get(ends[0])?.[isInput ? "exit" : "entry"] ?? "";
        arcs.set(key, terms);
        into.add({
          type: "arc",
          id: into.idLike(key),
          subnet,
          kind: isInput ? "input" : "output",
          place,
          transition,
          terms,
        });
      }
      arcs
        .get(key)
        ?.push({ mode: mode.id, colour: ref.colour, count: String(connection.number("count")) });
    }
  }
}
