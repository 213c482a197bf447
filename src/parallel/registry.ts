// Lists the synchronisation protocols, and makes the shared memory and the driver for a plan.

import { Kernel } from "../kernel/kernel.ts";
import { soleWorker } from "../kernel/mapping.ts";
import { channelBytes } from "./asynchronous/channel.ts";
import { AsyncDriver } from "./asynchronous/driver.ts";
import type { AsyncWorkerFactory } from "./asynchronous/worker.ts";
import { barrierMemory } from "./barrier.ts";
import { NullMessageWorker } from "./null-message/worker.ts";
import {
  type Driver,
  type Plan,
  type ProtocolDefinition,
  type SharedBuffers,
  type WorkerSetup,
  workersOf,
} from "./protocol.ts";
import { SerialDriver } from "./serial.ts";
import { Throttle } from "./time-warp/throttle.ts";
import { TimeWarpWorker } from "./time-warp/worker.ts";
import { WindowDriver } from "./window/driver.ts";
import { mailboxBytes, mailboxCapacity } from "./window/mailboxes.ts";
import { stepRefusal } from "./window/time-step.ts";

/** The protocols whose workers each run at their own pace between synchronisations. */
export const ASYNC_WORKERS = {
  "null-message": (setup, channel) => new NullMessageWorker(setup, channel),
  "time-warp": (setup, channel) => new TimeWarpWorker(setup, channel),
  adaptive: (setup, channel) => new TimeWarpWorker(setup, channel, new Throttle()),
} satisfies Partial<Record<Plan["protocol"], AsyncWorkerFactory>>;

function asynchronous(makeWorker: AsyncWorkerFactory): ProtocolDefinition {
  return {
    messageBytes: channelBytes,
    driver: (setup, buffers) => new AsyncDriver(setup, buffers, makeWorker),
  };
}

const windowed: ProtocolDefinition = {
  messageBytes: (workers) => mailboxBytes(workers, mailboxCapacity(workers)),
  driver: (setup, buffers) => new WindowDriver(setup, buffers),
};

export const PROTOCOL_DEFINITIONS: Record<
  Exclude<Plan["protocol"], "serial">,
  ProtocolDefinition
> = {
  window: windowed,
  "null-message": asynchronous(ASYNC_WORKERS["null-message"]),
  "time-warp": asynchronous(ASYNC_WORKERS["time-warp"]),
  adaptive: asynchronous(ASYNC_WORKERS.adaptive),
  "time-step": { ...windowed, refusal: stepRefusal },
};

/** A serial run needs none, and so runs where memory cannot be shared. */
export function sharedBuffersFor(plan: Plan): SharedBuffers | undefined {
  if (plan.protocol === "serial") return undefined;
  const workers = workersOf(plan);
  return {
    barrier: barrierMemory(workers),
    messages: new SharedArrayBuffer(PROTOCOL_DEFINITIONS[plan.protocol].messageBytes(workers)),
  };
}

export function driverFor(setup: WorkerSetup, buffers: SharedBuffers | undefined): Driver {
  const { tables, seed, plan } = setup;
  if (plan.protocol !== "serial" && buffers)
    return PROTOCOL_DEFINITIONS[plan.protocol].driver(setup, buffers);
  return new SerialDriver(new Kernel(tables, seed, soleWorker(plan.mapping)));
}
