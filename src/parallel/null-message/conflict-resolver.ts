import { ConflictEntry, Mode, Region } from "../../compile/tables.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { earlier, isBefore, NEVER, type Timestamp } from "../../kernel/timestamp.ts";
import { type Message, MessageKind } from "../asynchronous/channel.ts";

const NO_ENTRY = 32;

/**
 * One worker's part in a conflict set that is cut between workers, after Kumar and Harous. A token
 * for a shared place comes to every copy of it. A part with an enabled transition then *requests*
 * to fire it, the others *answer* that they have none or none of higher priority, and it tells them
 * that it has *grabbed* the tokens. This goes on, firing by firing, until no part has one enabled.
 *
 * In these messages `batch` is the region, `sequence` counts its firings, and `count` is a conflict
 * entry.
 */
export class ConflictResolver {
  /** By peer, in their order. */
  private readonly messages = new Map<number, Message[]>();
  private fired = 0;
  /** The tokens that had left those queues when the last session began. */
  private served = 0;
  /**
   * The timestamp that is being resolved, and the firing count at this part's last request or
   * answer.
   */
  private session: { readonly timestamp: Timestamp; announced: number } | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly region: number,
    peers: readonly number[],
    private readonly send: (to: number, message: Message) => void,
    /** Of a region with queues: the slots that count the tokens in those of its places. */
    private readonly queuedSlots?: readonly number[],
  ) {
    for (const peer of peers) this.messages.set(peer, []);
  }

  /** The timestamp of the next conflict that it has to resolve. */
  get next(): Timestamp {
    return (
      this.session?.timestamp ??
      [...this.messages.values()].reduce(
        (first: Timestamp, [message]) => earlier(first, message ?? NEVER),
        NEVER,
      )
    );
  }

  get isOpen(): boolean {
    return this.session !== undefined;
  }

  take(message: Message, from: number): void {
    this.messages.get(from)?.push(message);
  }

  /** With queues, every part opens a session as a timestamp begins, and after each service at a place. */
  openIfQueued(timestamp: Timestamp, isBeginning: boolean): void {
    if (!this.queuedSlots) return;
    const { core, at } = this.kernel;
    const served = this.queuedSlots.reduce(
      (sum, slot) => sum + core.departuresOf(at.slots[slot] || (at.copies.get(slot) ?? 0)),
      0,
    );
    if (isBeginning || served !== this.served) this.session = { timestamp, announced: -1 };
    this.served = served;
  }

  /** The kernel must have taken the arrivals of this timestamp. Returns whether it made progress. */
  resolve(timestamp: Timestamp): boolean {
    const { core, at } = this.kernel;
    const best = (): number => core.bestConflictEntry(at.regions[this.region]);
    const hasCause = !this.queuedSlots && (best() !== NO_ENTRY || !isBefore(timestamp, this.next));
    if (!this.session && !hasCause) return false;
    this.session ??= { timestamp, announced: -1 };
    const { session } = this;
    core.setClock(timestamp.time, timestamp.round);
    for (let progressed = false; ; progressed = true) {
      const heads = [...this.messages.values()].map((messages) => this.headOf(messages));
      const grab = [...this.messages.values()]
        .flat()
        .find(({ kind, sequence }) => kind === MessageKind.grabbed && sequence === this.fired);
      if (grab) {
        core.applyMoves(...(at.remoteMoves.get(this.modeAt(grab.count)) ?? [0, 0]));
        this.fired++;
      } else if (session.announced < this.fired) {
        const isOutranked =
          best() === NO_ENTRY || heads.some((message) => message && message.count < best());
        this.broadcast(isOutranked ? MessageKind.answer : MessageKind.request, best(), timestamp);
        session.announced = this.fired;
      } else if (!heads.every((message) => message && message.count >= best())) return progressed;
      else if (best() === NO_ENTRY) {
        for (const messages of this.messages.values()) messages.shift();
        this.session = undefined;
        return true;
      } else {
        this.broadcast(MessageKind.grabbed, best(), timestamp);
        core.force(at.modes[this.modeAt(best())], timestamp.time);
        this.fired++;
      }
    }
  }

  /**
   * A peer's message about the present marking, if it has come. Those about earlier ones are
   * dropped.
   */
  private headOf(messages: Message[]): Message | undefined {
    while (messages.length > 0 && messages[0].sequence < this.fired) messages.shift();
    return messages[0]?.sequence === this.fired ? messages[0] : undefined;
  }

  private modeAt(entry: number): number {
    const { regions, conflictEntries } = this.kernel.tables;
    const first = regions[this.region * Region.size + Region.conflictEntries];
    return conflictEntries[(first + entry) * ConflictEntry.size + ConflictEntry.modes] / Mode.size;
  }

  private broadcast(kind: MessageKind, entry: number, timestamp: Timestamp): void {
    const { time, round } = timestamp;
    for (const peer of this.messages.keys())
      this.send(peer, {
        kind,
        time,
        round,
        batch: this.region,
        sequence: this.fired,
        count: entry,
        sent: timestamp,
      });
  }
}
