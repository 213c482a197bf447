import { quoteName } from "../../expression/syntax.ts";
import type { Arc, Expr, Id, Point } from "../../model/types.ts";
import { type ImportBuilder, listEach } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";
import { idOf, labelOf } from "./labels.ts";
import type { PipeExtensions } from "./pipe.ts";
import type { SymmetricLabels } from "./symmetric.ts";

/** How Storm, TAPAAL, Yasper, TINA, ProM and the forks of PIPE spell the kinds of arc, in lower case. */
const KINDS = new Map(
  Object.entries({
    normal: "normal regular standard default ordinary arc input output",
    inhibitor: "inhibitor inhibition inhibit inhibitory inhibitorarc tapninhibitor",
    read: "read test biflow",
    reset: "reset",
  }).flatMap(([kind, spellings]) => spellings.split(" ").map((spelling) => [spelling, kind])),
);

function typeOf(arc: XmlElement): string {
  return (
    arc.get("type") ??
    arc.all("type")[0]?.get("value") ??
    labelOf(arc, "arctype") ??
    labelOf(arc, "type") ??
    "normal"
  );
}

function pairOf({ place, transition }: Arc): string {
  return `${place}/${transition}`;
}

export class ArcReader {
  private readonly readArcs = new Map<Arc, XmlElement>();
  /** By the place and transition of a reset arc: the count of the place's tokens. */
  private readonly resets = new Map<string, { readonly arc: Arc; readonly all: Expr }>();
  /** By transition. */
  private readonly guards = new Map<Id, Expr[]>();

  /** `nodes` and their `names` are by the file's ids, and `ids` are theirs in the model. */
  constructor(
    private readonly nodes: ReadonlyMap<string, XmlElement>,
    private readonly ids: ReadonlyMap<XmlElement, Id>,
    private readonly names: ReadonlyMap<string, string>,
    private readonly pipe: PipeExtensions,
    private readonly symmetric: SymmetricLabels | undefined,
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
    const kind =
      KINDS.get(type.toLowerCase()) ?? arc.fail(`is of the kind ${type}, which cannot be read.`);
    const [isInhibitor, isRead] = [kind === "inhibitor", kind === "read"];
    // Yasper draws the other kinds from the transition to the place.
    const isReversed = source.name === "transition";
    const isOutput = isReversed && kind === "normal";
    const [place, transition] = isReversed ? [target, source] : [source, target];
    const id = into.idLike(arc.get("id") ?? "arc");
    const all = `#${quoteName(this.names.get(idOf(place)) ?? "")}`;
    if (kind === "reset" && (pipe.hasColours || this.symmetric))
      arc.fail("is a reset arc in a net with colours, which cannot be read.");
    const terms =
      kind === "reset"
        ? [{ count: all, colour: undefined }]
        : isInhibitor
          ? pipe.inhibition(arc, id)
          : pipe.weights(arc);
    const coloured =
      this.symmetric && arc.all("inscription").length === 0 ? this.symmetric.arc(arc, place) : {};
    if (terms?.length === 0 || !coloured) {
      into.warn(`Arc ${id} carries no tokens, and is left out.`);
      return;
    }
    const added = into.add({
      type: "arc",
      id,
      kind: isInhibitor ? "inhibitor" : isOutput ? "output" : "input",
      place: this.ids.get(place) as Id,
      transition: this.ids.get(transition) as Id,
      terms: terms?.every(({ colour, count }) => !colour && count === "1") ? undefined : terms,
      ...coloured,
      bends: bends.length === 0 ? undefined : isReversed === isOutput ? bends : bends.toReversed(),
    });
    if (isRead) this.readArcs.set(added, arc);
    if (kind === "reset") this.resets.set(pairOf(added), { arc: added, all });
    const guard = terms && kind !== "reset" && added.kind === "input" && pipe.guardOf(terms);
    if (guard) this.addGuard(added, guard);
  }

  private addGuard({ transition }: Arc, guard: Expr): void {
    this.guards.set(transition, [...(this.guards.get(transition) ?? []), guard]);
  }

  /** A reset arc takes all the tokens, so an input arc beside it only asks that its own be there. */
  private mergeIntoResets(): void {
    const { elements } = this.into;
    const kept = elements.filter((element) => {
      const reset =
        element.type === "arc" && element.kind === "input" && this.resets.get(pairOf(element));
      if (!reset || reset.arc === element) return true;
      this.addGuard(element, `${reset.all} >= ${element.terms?.[0].count ?? 1}`);
      return false;
    });
    elements.length = 0;
    for (const element of kept) elements.push(element);
    const ids = Array.from(this.resets.values(), ({ arc }) => arc.id);
    this.into.warn(`Reset arcs become input arcs that take all the tokens: ${listEach(ids)}.`);
  }

  /** Call it once all arcs and transitions have been read. */
  finish(): void {
    if (this.readArcs.size > 0) this.closeLoops();
    if (this.resets.size > 0) this.mergeIntoResets();
    const { elements } = this.into;
    for (const [at, element] of elements.entries()) {
      const guard = this.guards.get(element.id)?.join(" && ");
      if (guard && element.type === "transition") elements[at] = { ...element, guard };
    }
  }

  /** A read arc takes its tokens and gives them back, unless another arc takes from there too. */
  private closeLoops(): void {
    const inputs = new Map<string, number>();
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
