import type { CompiledNet } from "../../compile/compile.ts";
import { modeLookahead } from "../../compile/lookahead.ts";
import type { Mapping } from "../../kernel/mapping.ts";
import { NONE } from "../../model/flat/types.ts";
import { workersOfNodes } from "../../parallel/mapping.ts";

/** The LPs of a mapped net. Nodes in no LP, or placed apart from theirs, form an extra LP per processor. */
export class LpTable {
  readonly names: string[] = [];
  /** Counted from 0. */
  readonly processorOf: number[] = [];
  /** Of the arcs that leave an LP's processor. */
  readonly lookahead: number[];
  readonly lpOfNode: Int32Array;
  readonly lpOfSlot: Int32Array;

  constructor(compiled: CompiledNet, mapping: Mapping) {
    const { net, tables, layout } = compiled;
    const workerOfNode = workersOfNodes(compiled, mapping);
    const addLp = (name: string, processor: number): number => {
      this.processorOf.push(processor);
      return this.names.push(name) - 1;
    };
    const drawn = new Int32Array(workerOfNode.length).fill(NONE);
    for (const { name, places, transitions } of net.lps) {
      const nodes = [...transitions.map((index) => net.places.length + index), ...places];
      const lp = addLp(name, workerOfNode[nodes[0]]);
      for (const node of nodes) if (workerOfNode[node] === this.processorOf[lp]) drawn[node] = lp;
    }
    const loose: number[] = [];
    this.lpOfNode = drawn.map((lp, node) => {
      const worker = workerOfNode[node];
      if (lp === NONE) loose[worker] ??= addLp("Other nodes", worker);
      return lp === NONE ? loose[worker] : lp;
    });
    this.lpOfSlot = new Int32Array(tables.initial.length);
    for (const { place, colour: _colour, ...slots } of layout.holdings.flat())
      for (const slot of [...Object.values(slots), layout.busy[net.places[place].queue]])
        if (slot >= 0) this.lpOfSlot[slot] = this.lpOfNode[place];
    this.lookahead = this.names.map(() => Infinity);
    net.transitions.forEach((transition, index) => {
      const node = net.places.length + index;
      const lp = this.lpOfNode[node];
      this.lpOfSlot[layout.firings[index]] = lp;
      for (const mode of transition.modes) {
        if (mode.output.some(({ place }) => workerOfNode[place] !== workerOfNode[node]))
          this.lookahead[lp] = Math.min(this.lookahead[lp], modeLookahead(transition, mode));
      }
    });
  }
}
