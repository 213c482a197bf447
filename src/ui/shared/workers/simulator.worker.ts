// The entry of one simulation worker.

import { expose } from "comlink";
import { Simulator } from "../../../experiment/workers/simulator.ts";
import { holdLivenessLock } from "./liveness.ts";

const simulator = new Simulator();
expose(simulator);
// A worker that is lent is called over a port.
addEventListener("message", ({ data }) => data instanceof MessagePort && expose(simulator, data));
holdLivenessLock();
