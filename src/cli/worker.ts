import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/umd/node-adapter.js";
import type { PointSolver } from "../exact/sweep.ts";
import { Simulator } from "../experiment/workers/simulator.ts";

/** A thread simulates, or solves points of a sweep. The solver is loaded only for that. */
class Thread extends Simulator {
  async solve(...args: Parameters<PointSolver["solve"]>): ReturnType<PointSolver["solve"]> {
    return (await import("../exact/solve.ts")).solvePoint(...args);
  }
}

if (parentPort) expose(new Thread(), nodeEndpoint(parentPort));
