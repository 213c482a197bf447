// Reads that only bring records into the cache. WebAssembly has no prefetch, and a read whose result
// is not used would be left out, so what they find is added up and stored.

import { Action } from "../../compile/codes";
import { EventKind } from "../codes";
import { Block, Event, ROOT, Span } from "./events";
import { Move } from "./firing";
import { Mode, MoveList } from "./mode";
import { Slot, Watch } from "./slots";

const CACHE_LINE = 64;
const SUM = memory.data(4, 4);
const ROOM: usize = 4 * 256;
const FIRST = memory.data(<i32>ROOM + 4, 4);
const SECOND = memory.data(<i32>ROOM + 4, 4);

/** Reading its records in order is far faster than its events would. */
export function preloadRecords(block: Block): void {
  let sum = 0;
  for (let span: Span | null = block.spans; span; span = changetype<Span>(span).next)
    for (let at = span.start; at < span.end; at += CACHE_LINE) sum += load<i32>(at);
  for (let at = ROOT; at <= block.last; at += ROOT) sum += block.entry(at).event.sequence;
  store<i32>(SUM, sum);
}

/**
 * A delivery waits for its move list, then a slot, a mode and a region, each found through the one
 * before. Taking one such step for all deliveries before the next lets those waits overlap.
 */
export function preloadDeliveries(block: Block, edge: f64): void {
  let sum: usize = 0;
  let events: usize = 0;
  const last = min(block.last, (ROOM / 4) * ROOT);
  for (let at = ROOT; at <= last; at += ROOT) {
    store<usize>(events, changetype<usize>(block.entry(at).event), FIRST);
    events += 4 * <usize>(block.entry(at).time < edge);
  }
  let moveLists: usize = 0;
  for (let at: usize = 0; at < events; at += 4) {
    const event = changetype<Event>(load<usize>(at, FIRST));
    store<usize>(moveLists, changetype<usize>(event.source), SECOND);
    moveLists += 4 * <usize>(event.kind === EventKind.delivery);
  }
  for (let at: usize = 0; at < moveLists; at += 4)
    sum += load<usize>(changetype<MoveList>(load<usize>(at, SECOND)).moves);
  let slots: usize = 0;
  for (let at: usize = 0; at < moveLists; at += 4) {
    const moveList = changetype<MoveList>(load<usize>(at, SECOND));
    for (let move = moveList.moves; move < moveList.movesEnd; move += offsetof<Move>()) {
      store<usize>(slots, changetype<Move>(move).target, FIRST);
      slots = min(ROOM, slots + 4 * <usize>(changetype<Move>(move).action === Action.add));
    }
  }
  let modes: usize = 0;
  for (let at: usize = 0; at < slots; at += 4) {
    const slot = changetype<Slot>(load<usize>(at, FIRST));
    store<usize>(modes, changetype<usize>(changetype<Watch>(slot.watches()).mode), SECOND);
    modes += 4 * <usize>(slot.watches() < slot.watchesEnd);
  }
  for (let at: usize = 0; at < modes; at += 4)
    sum += changetype<Mode>(load<usize>(at, SECOND)).region.enabled;
  store<usize>(SUM, sum);
}
