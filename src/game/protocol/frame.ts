// What the protocol view is told after each step.

import type { MessageKind } from "../../parallel/asynchronous/channel.ts";
import type { Plan } from "../../parallel/protocol.ts";
import type { ScheduledEvent } from "../event-list.ts";
import type { TokenMove } from "../token-moves.ts";
import type { ExpectedMessage, StepResult } from "./driver.ts";

export type WatchedProtocol = Exclude<Plan["protocol"], "serial">;

export interface LpView {
  readonly name: string;
  /** Counted from 0. */
  readonly processor: number;
  /** The time of its last event. */
  readonly clock: number;
  /** Nothing that it sends to another processor for the events in its list arrives before this. */
  readonly bound: number;
  readonly events: readonly ScheduledEvent[];
  readonly eventCount: number;
}

/** Tokens on their way from one processor to another. */
export interface TokenMessage {
  /** The LPs. */
  readonly from: number;
  readonly to: number;
  /** The transition that sent them. */
  readonly node: number;
  readonly sent: number;
  readonly arrives: number;
  readonly moves: readonly TokenMove[];
}

/** A message of the protocol itself between two processors, or a rollback within one. */
export interface Signal {
  readonly kind: Exclude<keyof typeof MessageKind, "tokens"> | "rollback";
  readonly from: number;
  readonly to: number;
  /** The sender's clock, and the time that it speaks of or goes back to. */
  readonly sent: number;
  readonly time: number;
}

/** One step: a window, or a turn of each processor. */
export interface WindowView extends StepResult {
  readonly number: number;
  readonly start: number;
  /** By processor: the times of its first few events, and how many it had. */
  readonly eventTimes: readonly (readonly number[])[];
  readonly counts: readonly number[];
  readonly messages: readonly TokenMessage[];
  readonly messageCount: number;
  readonly signals: readonly Signal[];
}

export interface ProtocolFrame {
  readonly protocol: WatchedProtocol;
  readonly lps: readonly LpView[];
  readonly lpCount: number;
  /** By LP, also those that are not listed. */
  readonly names: readonly string[];
  readonly processorOf: readonly number[];
  readonly processors: number;
  /** The last few, oldest first. */
  readonly windows: readonly WindowView[];
  readonly isOver: boolean;
  readonly tokens: Int32Array;
  /** By processor: the numbers of those that it stands for. */
  readonly numbers: readonly (readonly number[])[];
  /** The transitions with firings under way, whose tokens no place shows. */
  readonly firing: readonly { readonly node: number; readonly count: number }[];
  /** Sent, and not yet taken in. */
  readonly underWay: readonly TokenMessage[];
  /** Those of the messages that this step took in. */
  readonly tokenMoves: readonly TokenMove[];
  /** Under the adaptive protocol. */
  readonly forecasts: readonly ExpectedMessage[];
}
