import type { CompiledNet } from "../../compile/compile.ts";
import { movesOfBatch, slotOfMove } from "../../compile/moves.ts";
import { OutputBatch } from "../../compile/tables.ts";
import { DesignPoint } from "../../experiment/plan/design-point.ts";
import { overridden, savedSettings } from "../../experiment/settings/settings.ts";
import { EventKind, TraceKind } from "../../kernel/codes.ts";
import { explainingFaults } from "../../kernel/explain-fault.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { holdersOf, type Mapping } from "../../kernel/mapping.ts";
import { pendingEvents } from "../../kernel/pending-events.ts";
import type { Timestamp } from "../../kernel/timestamp.ts";
import type { Model } from "../../model/types.ts";
import { MessageKind } from "../../parallel/asynchronous/channel.ts";
import { namedProcessors, processorsOfWorkers } from "../../parallel/mapping.ts";
import { EventDecoder } from "../event-decoder.ts";
import { isListed, type ScheduledEvent, scheduledEventOf } from "../event-list.ts";
import { type TokenMove, tokenMovesOf } from "../token-moves.ts";
import { driverFor, type ProtocolDriver, type StepResult } from "./driver.ts";
import type { ProtocolFrame, Signal, TokenMessage, WatchedProtocol, WindowView } from "./frame.ts";
import { LpTable } from "./lp-table.ts";
import { MessagesUnderWay } from "./messages-under-way.ts";

/** A browser gives a thread room for only so many kernels. */
const MOST_PROCESSORS = 16;
const WINDOWS_SHOWN = 12;
const MOST_LISTED = { lps: 200, events: 6, messages: 200, marks: 400, underWay: 2000 };

interface StepLog {
  readonly eventTimes: number[][];
  readonly counts: number[];
  readonly messages: TokenMessage[];
  readonly signals: Signal[];
  readonly tokenMoves: TokenMove[];
  messageCount: number;
}

function processorsFor(compiled: CompiledNet): number {
  const named = namedProcessors(compiled).length;
  return named > 1
    ? Math.min(named, MOST_PROCESSORS)
    : Math.max(2, Math.min(4, compiled.net.lps.length));
}

/** Runs a parallel protocol in one thread, a step at a time, and reports each LP's state in between. */
export class ProtocolStepper {
  readonly compiled: CompiledNet;
  private readonly decoder: EventDecoder;
  private readonly lpTable: LpTable;
  private readonly driver: ProtocolDriver;
  private readonly mapping: Mapping;
  private readonly underWay = new MessagesUnderWay();
  private readonly clocks: number[];
  private windows: WindowView[] = [];
  private log: StepLog;
  private isOver = false;
  private isReplaying = false;

  constructor(
    model: Model,
    private readonly protocol: WatchedProtocol = "window",
  ) {
    const settings = overridden({ seed: savedSettings(model).seed }, { protocol });
    const { compiled, placement } = new DesignPoint(model, 0, new Map(), settings, processorsFor);
    this.compiled = compiled;
    this.decoder = new EventDecoder(compiled);
    this.lpTable = new LpTable(compiled, placement.mapping);
    this.mapping = placement.mapping;
    this.clocks = this.lpTable.names.map(() => 0);
    // The bounds that are shown are the paper's: the next event, plus the least delay at the border.
    const plan = { ...placement, borderDistances: undefined };
    this.driver = driverFor(
      { tables: compiled.tables, seed: { seed: settings.seed, replication: 0 }, plan },
      {
        note: (from, to, { kind, time }) => {
          const sent = this.driver.kernels[from].time;
          if (kind !== MessageKind.tokens)
            this.log.signals.push({
              kind: MessageKind[kind] as Signal["kind"],
              from,
              to,
              sent,
              time,
            });
        },
        rollback: (processor, isReplaying, from, to) => {
          this.isReplaying = isReplaying;
          if (isReplaying) this.rollBack(processor, from, to);
        },
      },
    );
    this.log = this.emptyLog();
    this.driver.kernels.forEach((kernel, processor) => {
      kernel.observer = (traceKind, index, sequence) =>
        this.isReplaying || this.observe(kernel, processor, traceKind, index, sequence);
    });
  }

  get windowCount(): number {
    return this.windows.at(-1)?.number ?? 0;
  }

  step(): void {
    const { driver } = this;
    this.log = this.emptyLog();
    let result: StepResult | undefined;
    explainingFaults(this.compiled, driver.kernels[0], () => {
      result = driver.step();
    });
    this.isOver = !result;
    if (!result) return;
    this.underWay.commit(result.edge.time);
    // A window without a bound ends at its step limit.
    const edge =
      result.edge.time < Infinity ? result.edge : { time: Math.max(...this.clocks), round: 0 };
    const { tokenMoves: _tokenMoves, ...log } = this.log;
    const start = this.windows.at(-1)?.edge.time ?? 0;
    this.windows = [
      ...this.windows.slice(1 - WINDOWS_SHOWN),
      { number: this.windowCount + 1, start, ...result, edge, ...log },
    ];
  }

  frame(): ProtocolFrame {
    const {
      decoder,
      lpTable,
      compiled,
      driver: { kernels },
    } = this;
    const { names, processorOf } = lpTable;
    const lists = names.map((): ScheduledEvent[] => []);
    kernels.forEach((kernel, processor) => {
      for (const event of pendingEvents(kernel)) {
        if (!isListed(decoder, event)) continue;
        const scheduled = scheduledEventOf(decoder, kernel, event);
        const own = lpTable.lpOfNode[scheduled.node];
        for (const lp of event.kind === EventKind.delivery ? this.reachedBy(event.source) : [own])
          if (processorOf[lp] === processor)
            lists[lp].push(lp === own ? scheduled : { ...scheduled, action: "sends" });
      }
    });
    const isFresh = this.windowCount === 0;
    const parts = kernels.map((kernel) => kernel.tokens());
    const tokens = compiled.tables.initial.map((_, slot) =>
      parts.reduce((sum, part) => sum + part[slot], 0),
    );
    return {
      protocol: this.protocol,
      lps: lists.slice(0, MOST_LISTED.lps).map((events, lp) => ({
        name: names[lp],
        processor: processorOf[lp],
        clock: this.clocks[lp],
        bound: (isFresh ? 0 : (events.at(0)?.time ?? Infinity)) + lpTable.lookahead[lp],
        events: events.slice(0, MOST_LISTED.events),
        eventCount: events.length,
      })),
      lpCount: names.length,
      names,
      processorOf,
      processors: kernels.length,
      windows: this.windows,
      isOver: this.isOver,
      tokens,
      numbers: processorsOfWorkers(compiled, kernels.length),
      firing: compiled.layout.firings
        .flatMap((slot, at) =>
          tokens[slot] > 0 ? { node: compiled.net.places.length + at, count: tokens[slot] } : [],
        )
        .slice(0, MOST_LISTED.underWay),
      underWay: this.underWay.all.slice(0, MOST_LISTED.underWay),
      forecasts: this.driver.forecasts?.(this.windows.at(-1)?.edge.time ?? 0) ?? [],
      tokenMoves: this.log.tokenMoves,
    };
  }

  private emptyLog(): StepLog {
    const { kernels } = this.driver;
    return {
      eventTimes: kernels.map(() => []),
      counts: kernels.map(() => 0),
      messages: [],
      signals: [],
      tokenMoves: [],
      messageCount: 0,
    };
  }

  /** Logs a rollback, and removes the undone events from the timeline. */
  private rollBack(processor: number, from: Timestamp, { time }: Timestamp): void {
    this.log.signals.push({
      kind: "rollback",
      from: processor,
      to: processor,
      sent: from.time,
      time,
    });
    const stands = (eventTimes: readonly number[], at: number): number[] =>
      eventTimes.filter((mark) => at !== processor || mark < time);
    this.windows = this.windows.map((window) => ({
      ...window,
      eventTimes: window.eventTimes.map(stands),
    }));
    this.log.eventTimes[processor] = stands(this.log.eventTimes[processor], processor);
    this.underWay.rollBack(processor, time);
    for (const [lp, own] of this.lpTable.processorOf.entries())
      if (own === processor) this.clocks[lp] = Math.min(this.clocks[lp], time);
  }

  /** The LPs that an output batch delivers to. */
  private reachedBy(outputBatch: number): Set<number> {
    const { tables } = this.compiled;
    return new Set(
      movesOfBatch(tables, outputBatch * OutputBatch.size).map(
        (move) => this.lpTable.lpOfSlot[slotOfMove(tables, move)],
      ),
    );
  }

  private observe(
    { core }: Kernel,
    processor: number,
    traceKind: TraceKind,
    index: number,
    sequence: number,
  ): void {
    const {
      decoder,
      log,
      lpTable: { lpOfNode, processorOf },
    } = this;
    const time = core.now();
    const mark = (lp: number): void => {
      this.clocks[lp] = time;
      if (log.counts[processor]++ < MOST_LISTED.marks) log.eventTimes[processor].push(time);
    };
    if (traceKind === TraceKind.fire) mark(lpOfNode[decoder.modes[index].node]);
    else if (traceKind === TraceKind.complete) mark(lpOfNode[decoder.jobClasses[index].node]);
    else if (traceKind === TraceKind.deliver) {
      for (const lp of this.reachedBy(index)) if (processorOf[lp] === processor) mark(lp);
      const message = this.underWay.takeIn(`${index} ${sequence}`, processor);
      log.tokenMoves.push(...(message?.moves ?? []));
    } else if (traceKind === TraceKind.send)
      this.noteSend(processor, index, sequence, time, core.arrivalOfBatch());
  }

  /** An output batch makes one message to each other processor that holds one of its places. */
  private noteSend(
    processor: number,
    batch: number,
    sequence: number,
    sent: number,
    arrives: number,
  ): void {
    const {
      log,
      mapping,
      compiled: { tables },
    } = this;
    const { lpOfNode, processorOf } = this.lpTable;
    const sender = this.decoder.senderOf(batch);
    const receivers = new Set(
      movesOfBatch(tables, batch * OutputBatch.size).flatMap((move) =>
        holdersOf(tables, mapping, slotOfMove(tables, move)),
      ),
    );
    for (const receiver of receivers) {
      if (receiver === processor) continue;
      const moves = tokenMovesOf(sender, "ends").filter(
        ({ place }) => processorOf[lpOfNode[place]] === receiver,
      );
      // The copy of a shared place is in no LP of its own.
      const to = moves.length > 0 ? lpOfNode[moves[0].place] : processorOf.indexOf(receiver);
      const message = { from: lpOfNode[sender.node], to, node: sender.node, sent, arrives, moves };
      if (!this.underWay.send(`${batch} ${sequence}`, message, processor, receiver)) continue;
      if (log.messageCount++ < MOST_LISTED.messages) log.messages.push(message);
    }
  }
}
