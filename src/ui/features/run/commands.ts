import { Pause, Play, Snail, Square } from "lucide-react";
import type { Command } from "../../shared/commands/command.ts";
import { pauseRun, resumeRun, startRun, startSlowRun, stopRun } from "./actions.ts";
import { isUnderWay, useRun } from "./store.ts";

const group = "Simulation";

export const runCommand: Command = {
  id: "run.start",
  label: "Run",
  keywords: "simulate results throughput utilisation",
  group,
  icon: Play,
  shortcuts: ["Mod+Enter"],
  whileTyping: true,
  available: () => !isUnderWay(),
  run: startRun,
};

export const slowRunCommand: Command = {
  id: "run.slow",
  label: "Run in slow motion",
  group,
  icon: Snail,
  available: () => !isUnderWay(),
  run: startSlowRun,
};

export const pauseCommand: Command = {
  id: "run.pause",
  label: "Pause",
  group,
  icon: Pause,
  shortcuts: ["Mod+Enter"],
  whileTyping: true,
  available: () => useRun.getState().status === "running",
  run: pauseRun,
};

export const resumeCommand: Command = {
  id: "run.resume",
  label: "Resume",
  group,
  icon: Play,
  shortcuts: ["Mod+Enter"],
  whileTyping: true,
  available: () => useRun.getState().status === "paused",
  run: resumeRun,
};

export const stopCommand: Command = {
  id: "run.stop",
  label: "Stop",
  group,
  icon: Square,
  shortcuts: ["Mod+."],
  available: () => isUnderWay(),
  run: stopRun,
};

export const RUN_COMMANDS: readonly Command[] = [
  runCommand,
  slowRunCommand,
  pauseCommand,
  resumeCommand,
  stopCommand,
];
