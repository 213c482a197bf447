import { type CompiledNet, transitionOfMode } from "../compile/compile.ts";
import type { Subject } from "../compile/tables.ts";
import { listNames } from "../model/flat/list-names.ts";
import { modeTitle, type Named } from "../model/flat/types.ts";
import { ModelError } from "../model/problem.ts";
import { formatNumber } from "../stats/format.ts";
import { Fault, type FaultReport } from "./fault.ts";
import type { Kernel } from "./kernel.ts";

/** Puts the names of the net into a fault that the kernel found. */
export function explainFault(
  compiled: CompiledNet,
  { subjects, text }: FaultReport,
  time: number,
): ModelError {
  const involved = subjects.map((subject) => identify(compiled, subject));
  const names = [...new Set(involved.map(({ node }) => node.name))];
  const who =
    names.length > 1 ? `Transitions ${listNames(names)}` : (involved[0]?.title ?? "The net");
  const sentence = `${who[0].toLowerCase()}${who.slice(1)} ${text}`;
  return new ModelError(`At time ${formatNumber(time, 6)}, ${sentence}`, involved[0]?.node.element);
}

/** Runs a kernel in this thread, and turns its faults into errors with names. */
export function explainingFaults(compiled: CompiledNet, kernel: Kernel, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw error instanceof Fault ? explainFault(compiled, error, kernel.time) : error;
  }
}

function identify(compiled: CompiledNet, { kind, index }: Subject): { node: Named; title: string } {
  const { net, layout, firstMode } = compiled;
  if (kind === "queue")
    return { node: net.queues[index], title: `Queue ${net.queues[index].name}` };
  if (kind === "slot") {
    const place = layout.holdings.findIndex((holdings) =>
      holdings.some(({ place: _place, colour: _colour, ...slots }) =>
        Object.values(slots).includes(index),
      ),
    );
    if (place >= 0) return { node: net.places[place], title: `Place ${net.places[place].name}` };
  }
  const transition =
    kind === "slot" ? layout.firings.indexOf(index) : transitionOfMode(compiled, index);
  const node = net.transitions[transition];
  const mode = kind === "mode" ? node.modes[index - firstMode[transition]] : { name: "" };
  return { node, title: modeTitle(node, mode) };
}
