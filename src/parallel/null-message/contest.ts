import { Mode, Region, Seat } from "../../compile/tables.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { earlier, isBefore, type Moment, NEVER } from "../../kernel/moment.ts";
import { type Note, NoteKind } from "../roaming/courier.ts";

const NO_SEAT = 32;

/**
 * One worker's part in a conflict set that is cut between workers, after Kumar and Harous. A token
 * for a shared place comes to every copy of it. A part with an enabled transition then *requests*
 * to fire it, the others *answer* that they have none or none of higher priority, and it tells them
 * that it has *grabbed* the tokens. This goes on, firing by firing, until no part has one enabled.
 *
 * In these messages `batch` is the region, `sequence` counts its firings, and `count` is a conflict
 * entry.
 */
export class Contest {
  /** By peer, in their order. */
  private readonly notes = new Map<number, Note[]>();
  private fired = 0;
  /**
   * The timestamp that is being resolved, and the firing count at this part's last request or
   * answer.
   */
  private session: { readonly moment: Moment; told: number } | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly region: number,
    peers: readonly number[],
    private readonly send: (to: number, note: Note) => void,
  ) {
    for (const peer of peers) this.notes.set(peer, []);
  }

  /** The timestamp of the next conflict that it has to resolve. */
  get next(): Moment {
    return (
      this.session?.moment ??
      [...this.notes.values()].reduce(
        (first: Moment, [note]) => earlier(first, note ?? NEVER),
        NEVER,
      )
    );
  }

  get isOpen(): boolean {
    return this.session !== undefined;
  }

  take(note: Note, from: number): void {
    this.notes.get(from)?.push(note);
  }

  /** The kernel must have done all else at this timestamp. Returns whether it made progress. */
  attend(moment: Moment): boolean {
    const { core, at } = this.kernel;
    const best = (): number => core.bestConflictEntry(at.regions[this.region]);
    if (!this.session && best() === NO_SEAT && isBefore(moment, this.next)) return false;
    this.session ??= { moment, told: -1 };
    const { session } = this;
    core.setClock(moment.time, moment.round);
    for (let gotOn = false; ; gotOn = true) {
      const heads = [...this.notes.values()].map((notes) => this.headOf(notes));
      const grab = [...this.notes.values()]
        .flat()
        .find(({ kind, ticket }) => kind === NoteKind.grabbed && ticket === this.fired);
      if (grab) {
        core.applyMoves(...(at.grabs.get(this.modeAt(grab.count)) ?? [0, 0]));
        this.fired++;
      } else if (session.told < this.fired) {
        const isOutranked = best() === NO_SEAT || heads.some((note) => note && note.count < best());
        this.tell(isOutranked ? NoteKind.answer : NoteKind.request, best(), moment);
        session.told = this.fired;
      } else if (!heads.every((note) => note && note.count >= best())) return gotOn;
      else if (best() === NO_SEAT) {
        for (const notes of this.notes.values()) notes.shift();
        this.session = undefined;
        return true;
      } else {
        this.tell(NoteKind.grabbed, best(), moment);
        core.force(at.modes[this.modeAt(best())], moment.time);
        this.fired++;
      }
    }
  }

  /**
   * A peer's message about the present marking, if it has come. Those about earlier ones are
   * dropped.
   */
  private headOf(notes: Note[]): Note | undefined {
    while (notes.length > 0 && notes[0].ticket < this.fired) notes.shift();
    return notes[0]?.ticket === this.fired ? notes[0] : undefined;
  }

  private modeAt(seat: number): number {
    const { regions, seats } = this.kernel.tables;
    const first = regions[this.region * Region.size + Region.seats];
    return seats[(first + seat) * Seat.size + Seat.modes] / Mode.size;
  }

  private tell(kind: NoteKind, seat: number, moment: Moment): void {
    const { time, round } = moment;
    for (const peer of this.notes.keys())
      this.send(peer, {
        kind,
        time,
        round,
        parcel: this.region,
        ticket: this.fired,
        count: seat,
        sent: moment,
      });
  }
}
