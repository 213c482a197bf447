import type { Arc, Expr, Id, Point } from "../../model/types.ts";
import { type ImportBuilder, listEach } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";
import { labelOf } from "./labels.ts";
import type { PipeExtensions } from "./pipe.ts";

function typeOf(arc: XmlElement): string {
  return (
    arc.get("type") ??
    arc.all("type")[0]?.get("value") ??
    labelOf(arc, "arctype") ??
    labelOf(arc, "type") ??
    "normal"
  );
}

export class ArcReader {
  private readonly readArcs = new Map<Arc, XmlElement>();
  /** By transition. */
  private readonly guards = new Map<Id, Expr[]>();

  /** `nodes` are by the file's ids, and `ids` are theirs in the model. */
  constructor(
    private readonly nodes: ReadonlyMap<string, XmlElement>,
    private readonly ids: ReadonlyMap<XmlElement, Id>,
    private readonly pipe: PipeExtensions,
    private readonly into: ImportBuilder,
  ) {}

  read(arc: XmlElement, bends: readonly Point[]): void {
    const { into, pipe } = this;
    const [source, target] = ["source", "target"].map(
      (end) =>
        this.nodes.get(arc.require(end)) ??
        arc.fail(`has the ${end} ${arc.require(end)}, which does not exist.`),
    );
    if (source.name === target.name) arc.fail("does not join a place and a transition.");
    const type = typeOf(arc);
    const isInhibitor = type.toLowerCase() === "inhibitor";
    const isRead = /^(read|test)$/i.test(type);
    const isOutput = source.name === "transition";
    if (!isInhibitor && !isRead && type.toLowerCase() !== "normal")
      arc.fail(`is of the kind ${type}, which cannot be read.`);
    if ((isInhibitor || isRead) && isOutput)
      arc.fail(`is of the kind ${type}, and must start at a place.`);
    const id = into.idLike(arc.get("id") ?? "arc");
    const terms = isInhibitor ? pipe.inhibition(arc, id) : pipe.weights(arc);
    if (terms?.length === 0) {
      into.warn(`Arc ${id} carries no tokens, and is left out.`);
      return;
    }
    const added = into.add({
      type: "arc",
      id,
      kind: isInhibitor ? "inhibitor" : isOutput ? "output" : "input",
      place: this.ids.get(isOutput ? target : source) as Id,
      transition: this.ids.get(isOutput ? source : target) as Id,
      terms: terms?.every(({ colour, count }) => !colour && count === "1") ? undefined : terms,
      bends: bends.length > 0 ? bends : undefined,
    });
    if (isRead) this.readArcs.set(added, arc);
    const guard = terms && added.kind === "input" && pipe.guardOf(terms);
    if (guard)
      this.guards.set(added.transition, [...(this.guards.get(added.transition) ?? []), guard]);
  }

  /** Call it once all arcs and transitions have been read. */
  finish(): void {
    const { elements } = this.into;
    for (const [at, element] of elements.entries()) {
      const guard = this.guards.get(element.id)?.join(" && ");
      if (guard && element.type === "transition") elements[at] = { ...element, guard };
    }
    if (this.readArcs.size > 0) this.closeLoops();
  }

  /** A read arc takes its tokens and gives them back, unless another arc takes from there too. */
  private closeLoops(): void {
    const inputs = new Map<string, number>();
    const pairOf = ({ place, transition }: Arc): string => `${place}/${transition}`;
    for (const arc of this.into.elements)
      if (arc.type === "arc" && arc.kind === "input")
        inputs.set(pairOf(arc), 1 + (inputs.get(pairOf(arc)) ?? 0));
    for (const [arc, source] of this.readArcs) {
      if (inputs.get(pairOf(arc)) !== 1)
        source.fail("is a read arc beside an input arc of the same ends, which cannot be read.");
      this.into.add({ ...arc, id: this.into.idLike(arc.id), kind: "output", bends: undefined });
    }
    const ids = Array.from(this.readArcs.keys(), ({ id }) => id);
    this.into.warn(`Read arcs become an arc each way: ${listEach(ids)}.`);
  }
}
