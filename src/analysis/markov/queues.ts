import { type FlatNet, NONE } from "../../model/flat/types.ts";
import { NotSolvableError } from "./not-solvable.ts";
import { hasProductForm, isSymmetric } from "./product-form.ts";

/** The tokens of one colour in a queue, or the firings of one mode under way. */
export interface JobClassState {
  readonly slot: number;
  /** If their delay is exponential. */
  readonly rate: number | undefined;
  readonly priority: number;
}

/** How the queues share their servers among the jobs of the marking in hand. */
export class Stations {
  private readonly net: FlatNet;
  private readonly marking: Int32Array;
  private readonly classes: JobClassState[][];

  private readonly withGeneralService = new Set<number>();

  constructor(net: FlatNet, marking: Int32Array) {
    this.net = net;
    this.marking = marking;
    this.classes = net.queues.map(() => []);
  }

  /** Returns the function that gives how many servers work on these jobs. */
  add(queue: number, jobs: JobClassState): () => number {
    const { marking } = this;
    const { slot, priority } = jobs;
    if (queue === NONE) return () => marking[slot];
    this.classes[queue].push(jobs);
    const { servers, discipline } = this.net.queues[queue];
    if (discipline === "PRIO-PREEMPT") {
      return () => Math.max(0, Math.min(marking[slot], servers - this.population(queue, priority)));
    }
    return () => marking[slot] * Math.min(1, servers / this.population(queue));
  }

  /** Returns the function that gives how many of these jobs have begun their service, where that is not exponential. */
  started(queue: number, slot: number, isGeneral: boolean): () => number {
    const { marking } = this;
    if (queue === NONE) return () => marking[slot];
    const own = this.net.queues[queue];
    if (own.discipline === "RR")
      throw new NotSolvableError(
        `Queue ${own.name} serves in time slices, which has an exact solution only with exponential service.`,
        own.element,
      );
    if (isGeneral && own.servers < Infinity) this.withGeneralService.add(queue);
    return isSymmetric(own) ? () => marking[slot] : () => Math.min(marking[slot], own.servers);
  }

  /** As a run measures it: the share of busy servers, or with infinitely many, whether any is busy. */
  utilisation(queue: number): number {
    const { servers } = this.net.queues[queue];
    return Math.min(1, this.population(queue) / (servers === Infinity ? 1 : servers));
  }

  /**
   * With several classes in one line, counts do not say who is served next. In a product-form
   * network the long run is that of processor sharing all the same, if the classes have one rate.
   */
  check(isLongRun: boolean): void {
    let productForm: boolean | undefined;
    this.net.queues.forEach((queue, index) => {
      const classes = this.classes[index];
      const distinct = (key: keyof JobClassState): number =>
        new Set(classes.map((jobs) => jobs[key])).size;
      if (classes.length < 2) return;
      if (this.withGeneralService.has(index))
        throw new NotSolvableError(
          `Queue ${queue.name} serves several colours or modes, and not all by exponential phases.`,
          queue.element,
        );
      if (isSymmetric(queue)) return;
      const isExponential = classes.every(({ rate }) => rate !== undefined);
      const isByPriority =
        queue.discipline === "PRIO-PREEMPT" && distinct("priority") === classes.length;
      if (isByPriority && (isExponential || queue.servers === 1)) return;
      if (isLongRun && isExponential && distinct("rate") === 1) {
        productForm ??= hasProductForm(this.net);
        if (productForm) return;
      }
      throw new NotSolvableError(
        `Queue ${queue.name} serves several colours or modes by ${queue.discipline}, so counts of tokens do not say which is served next.`,
        queue.element,
      );
    });
  }

  private population(queue: number, abovePriority = -Infinity): number {
    let count = 0;
    for (const { slot, priority } of this.classes[queue]) {
      if (priority > abovePriority) count += this.marking[slot];
    }
    return count;
  }
}
