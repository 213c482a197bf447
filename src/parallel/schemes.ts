// Lists the synchronisation protocols, and makes the shared memory and the driver for a plan.

import { Kernel } from "../kernel/kernel.ts";
import { soleWorker } from "../kernel/share.ts";
import { barrierMemory } from "./barrier.ts";
import { Conservative } from "./null-message/party.ts";
import {
  type Commons,
  type Driver,
  type Plan,
  type Post,
  type Scheme,
  workersOf,
} from "./protocol.ts";
import { channelBytes } from "./roaming/courier.ts";
import { RoamingDriver } from "./roaming/driver.ts";
import type { PartyMaker } from "./roaming/party.ts";
import { SerialDriver } from "./serial.ts";
import { Optimist } from "./time-warp/party.ts";
import { Throttle } from "./time-warp/throttle.ts";
import { WindowDriver } from "./window/driver.ts";
import { mailboxBytes, mailboxCapacity } from "./window/mailboxes.ts";
import { stepRefusal } from "./window/time-step.ts";

/** The protocols whose workers each run at their own pace between synchronisations. */
export const PARTIES = {
  "null-message": (post, courier) => new Conservative(post, courier),
  "time-warp": (post, courier) => new Optimist(post, courier),
  adaptive: (post, courier) => new Optimist(post, courier, new Throttle()),
} satisfies Partial<Record<Plan["protocol"], PartyMaker>>;

function roaming(makeParty: PartyMaker): Scheme {
  return {
    messageBytes: channelBytes,
    driver: (post, commons) => new RoamingDriver(post, commons, makeParty),
  };
}

const windowed: Scheme = {
  messageBytes: (workers) => mailboxBytes(workers, mailboxCapacity(workers)),
  driver: (post, commons) => new WindowDriver(post, commons),
};

export const SCHEMES: Record<Exclude<Plan["protocol"], "serial">, Scheme> = {
  window: windowed,
  "null-message": roaming(PARTIES["null-message"]),
  "time-warp": roaming(PARTIES["time-warp"]),
  adaptive: roaming(PARTIES.adaptive),
  "time-step": { ...windowed, refusal: stepRefusal },
};

/** A serial run needs none, and so runs where memory cannot be shared. */
export function commonsFor(plan: Plan): Commons | undefined {
  if (plan.protocol === "serial") return undefined;
  const workers = workersOf(plan);
  return {
    barrier: barrierMemory(workers),
    messages: new SharedArrayBuffer(SCHEMES[plan.protocol].messageBytes(workers)),
  };
}

export function driverFor(post: Post, commons: Commons | undefined): Driver {
  const { tables, seed, plan } = post;
  if (plan.protocol !== "serial" && commons) return SCHEMES[plan.protocol].driver(post, commons);
  return new SerialDriver(new Kernel(tables, seed, soleWorker(plan.mapping)));
}
