import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/umd/node-adapter.js";
import { Simulator } from "../experiment/workers/simulator.ts";

if (parentPort) expose(new Simulator(), nodeEndpoint(parentPort));
