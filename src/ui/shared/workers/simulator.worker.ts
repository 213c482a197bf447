// The entry of one simulation worker.

import { expose } from "comlink";
import { Simulator } from "../../../experiment/workers/simulator.ts";
import { holdLivenessLock } from "./liveness.ts";

expose(new Simulator());
holdLivenessLock();
