import type { Change, DraftView } from "../../model/draft.ts";
import { EditScope } from "../../model/edits/properties/edit-scope.ts";
import type { NameIndex } from "../../model/edits/properties/name-index.ts";
import { MAX_NODES } from "../../model/flat/expand.ts";
import { headOf } from "../../model/path.ts";
import type { ArrayLink, Element, Expr, Id, Instance } from "../../model/types.ts";
import type { Figure } from "./figures.ts";
import { Sheet, type SheetContext } from "./sheet.ts";

const DRAWN_TYPES = ["place", "transition", "instance", "arc", "note"] as const;

/** The drawing of a document. Each sheet is laid out once, however many instances show it. */
export class Scene implements SheetContext {
  readonly draft: DraftView;
  readonly damaged: (sheet: Sheet, figures: readonly Figure[] | undefined) => void;
  private readonly index: NameIndex;
  private readonly sheets = new Map<Id | undefined, Sheet>();
  /** The sheets whose instance figures are up to date with their subnets and the parameters. */
  private readonly settled = new Set<Sheet>();
  private readonly syncing = new Set<Sheet>();
  private previewed = new Map<Id, Element>();

  constructor(index: NameIndex, damaged: Scene["damaged"]) {
    this.index = index;
    this.draft = index.draft;
    this.damaged = damaged;
    for (const type of DRAWN_TYPES) for (const element of this.draft.all(type)) this.touch(element);
  }

  /** Up to date. Sheets that nobody asks for cost nothing. */
  sheet(id: Id | undefined): Sheet {
    const sheet = this.unsynced(id);
    if (!this.settled.has(sheet)) for (const instance of sheet.instances) sheet.touch(instance);
    this.settled.add(sheet);
    this.syncing.add(sheet);
    sheet.sync();
    this.syncing.delete(sheet);
    return sheet;
  }

  element(id: Id): Element | undefined {
    return this.previewed.get(id) ?? this.draft.get(id);
  }

  innerSheet({ definition }: Instance): Sheet | undefined {
    const isSound = this.draft.find("subnet", definition) !== undefined;
    return isSound && !this.syncing.has(this.unsynced(definition))
      ? this.sheet(definition)
      : undefined;
  }

  linksOf(subnet: Id | undefined): readonly ArrayLink[] {
    return (subnet === undefined ? [] : this.index.using(subnet)).flatMap((user) =>
      user.type === "instance" && user.definition === subnet ? (user.array?.links ?? []) : [],
    );
  }

  /** One cell stands in for a size that cannot be worked out; the problem list says why. */
  arraySize({ array, subnet }: Instance): readonly [number, number] {
    if (!array) return [1, 1];
    const scope = new EditScope(this.index, subnet === undefined ? [] : [subnet]);
    const count = (source: Expr): number => {
      const evaluation = scope.read(source, false);
      const value = evaluation.kind === "constant" ? evaluation.value : 1;
      return Number.isInteger(value) && value >= 1 ? value : 1;
    };
    const columns = count(array.columns);
    const isFlat = array.shape === "line" || array.shape === "ring";
    const rows = isFlat ? 1 : count(array.rows || array.columns);
    return rows * columns > MAX_NODES ? [1, 1] : [rows, columns];
  }

  /** Call it after the draft has applied a change, with the change that undoes it. */
  follow(change: Change, inverse: Change): void {
    for (const element of change.put ?? []) this.touch(element);
    // The text in a subnet keeps clear of the links of its arrays.
    for (const each of [...(change.put ?? []), ...(inverse.put ?? [])]) {
      const port = each.type === "instance" && each.array?.links.at(0)?.place;
      const node = port && this.draft.get(headOf(port));
      if (node) this.touch(node);
    }
    const isOfColours = (each: Element): boolean =>
      each.type === "colour-set" ||
      each.type === "variable" ||
      (each.type === "place" && each.domain !== undefined && each.subnet !== undefined);
    // Captions name colour sets, and arcs on any sheet show their variables.
    if ([...(change.put ?? []), ...(inverse.put ?? [])].some(isOfColours))
      for (const each of [...this.draft.all("place"), ...this.draft.all("instance")])
        this.touch(each);
    for (const old of inverse.put ?? []) {
      this.touch(old);
      if (this.affectsUsers(old)) for (const user of this.index.using(old.id)) this.touch(user);
    }
  }

  /** Shows existing elements as a change would leave them, without touching the document. */
  preview(change: Change | undefined): void {
    const before = this.previewed;
    this.previewed = new Map(change?.put?.map((element) => [element.id, element]));
    for (const element of [...before.values(), ...this.previewed.values()]) this.touch(element);
  }

  private affectsUsers(old: Element): boolean {
    if (old.type === "colour") return old.name !== this.draft.find("colour", old.id)?.name;
    if (old.type === "queue") return true;
    return old.type === "layer" && old.hidden !== this.draft.find("layer", old.id)?.hidden;
  }

  private touch(element: Element): void {
    const isDrawn = "x" in element || element.type === "arc";
    if (isDrawn) this.unsynced(element.subnet).touch(element.id);
    const reachesInstances = isDrawn
      ? element.subnet !== undefined
      : ["subnet", "parameter", "colour", "queue"].includes(element.type);
    if (!reachesInstances) return;
    const own = isDrawn ? this.unsynced(element.subnet) : undefined;
    const wasSettled = own && this.settled.has(own);
    this.settled.clear();
    if (wasSettled) this.settled.add(own);
  }

  private unsynced(id: Id | undefined): Sheet {
    const sheet = this.sheets.get(id) ?? new Sheet(id, this);
    this.sheets.set(id, sheet);
    return sheet;
  }
}
