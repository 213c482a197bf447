import type { Outline, Partition } from "../../../experiment/replications/watcher.ts";
import type { Wiring } from "../../../experiment/replications/wiring.ts";
import { withAncestors } from "../../../model/path.ts";
import type { Path } from "../../../model/types.ts";

/** The net of a run, by the paths that the canvas knows its nodes and cells by. */
export class RunningNet {
  readonly paths: Wiring["paths"];
  readonly colours: Wiring["colours"];
  readonly slotsAt: Outline["slotsAt"];
  /** The nodes below this number are places. */
  readonly places: number;
  private nodes: Map<Path, number[]> | undefined;

  constructor(
    private readonly outline: Outline,
    readonly wiring: Wiring,
  ) {
    this.paths = wiring.paths;
    this.colours = wiring.colours;
    this.slotsAt = outline.slotsAt;
    this.places = wiring.paths.length - wiring.firings.length;
  }

  /** A node itself, or all those of a cell or instance. */
  nodesAt(path: Path): readonly number[] {
    if (!this.nodes) {
      this.nodes = new Map();
      for (const [node, whole] of this.paths.entries())
        for (const each of withAncestors(whole))
          if (!this.nodes.get(each)?.push(node)) this.nodes.set(each, [node]);
    }
    return this.nodes.get(path) ?? [];
  }

  firingSlotOf(transition: number): number {
    return this.wiring.firings[transition - this.places];
  }

  processorOf({ workerOfNode }: Partition, node: number): number {
    return this.outline.processors[workerOfNode[node]][0];
  }

  /** The processors that the worker of a node stands for. */
  processorsOf({ workerOfNode }: Partition, node: number): readonly number[] {
    return this.outline.processors[workerOfNode[node]];
  }
}
