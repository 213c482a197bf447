import { expose } from "comlink";
import type { Progress } from "../../../analysis/progress.ts";
import {
  type Behaviour,
  type BehaviourOptions,
  behaviourOf,
} from "../../../analysis/space/behaviour.ts";
import { RELATIONS, type Relation, Relations } from "../../../analysis/structure/relations.ts";
import {
  type Part,
  partOf,
  type Structure,
  structureOf,
} from "../../../analysis/structure/structure.ts";
import { type Prepared, prepareUntimed } from "../../../compile/prepare.ts";
import { checkEach } from "../../../exact/properties.ts";
import { type Question, type Solved, solveModel, solvePoint } from "../../../exact/solve.ts";
import type { FlatTransition } from "../../../model/flat/types.ts";
import { ModelError, type Problem } from "../../../model/problem.ts";
import type { Model, Path } from "../../../model/types.ts";
import { elementsOf } from "../../../model/types.ts";

export type Outcome<T> = { value: T } | { problems: readonly Problem[] };

export interface Related {
  readonly subject: Part;
  readonly others: readonly { relation: Relation; parts: readonly Part[] }[];
}

const PROGRESS_INTERVAL_MS = 100;

function attempt<T>(
  model: Model,
  report: Progress,
  work: (prepared: Prepared, progress: Progress) => T,
): Outcome<T> {
  let reportedAt = 0;
  const progress: Progress = (text, fraction) => {
    if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
    reportedAt = performance.now();
    report(text, fraction);
  };
  try {
    return { value: work(prepareUntimed(model), progress) };
  } catch (error) {
    if (error instanceof ModelError) return { problems: error.problems };
    throw error;
  }
}

class Analyser {
  private transitions: readonly FlatTransition[] = [];
  private findRelations: (() => Relations) | undefined;
  private relations: Relations | undefined;

  structure(model: Model, report: Progress): Outcome<Structure> {
    return attempt(model, report, ({ compiled }, progress) => {
      const { structure, unfolding, semiflows } = structureOf(compiled, progress);
      this.transitions = compiled.net.transitions;
      this.findRelations = () => new Relations(unfolding, semiflows.ofPlaces ?? []);
      return structure;
    });
  }

  /** After `structure`. There are too many pairs to send them all, so the page asks for one transition. */
  related(path: Path): Related | undefined {
    const index = this.transitions.findIndex((transition) => transition.path === path);
    if (index < 0) return undefined;
    this.relations ??= this.findRelations?.();
    const found = this.relations?.of(index);
    const part = (at: number): Part => partOf(this.transitions[at]);
    return (
      found && {
        subject: part(index),
        others: RELATIONS.map((relation) => ({ relation, parts: found[relation].map(part) })),
      }
    );
  }

  behaviour(model: Model, report: Progress, options: BehaviourOptions): Outcome<Behaviour> {
    return attempt(model, report, ({ compiled }, progress) =>
      behaviourOf(compiled.net, { ...options, progress }),
    );
  }

  check(
    model: Model,
    report: Progress,
    options: BehaviourOptions,
  ): Outcome<ReturnType<typeof checkEach>> {
    const formulas = elementsOf(model, "property").map(({ value }) => value);
    return attempt(model, report, (_, progress) =>
      checkEach(model, undefined, formulas, { ...options, progress }),
    );
  }

  solve(model: Model, report: Progress, question: Question): Outcome<Solved> {
    return attempt(model, report, (_, progress) =>
      solveModel(model, undefined, { ...question, asRows: true, progress }),
    );
  }

  solvePoint(...args: Parameters<typeof solvePoint>): ReturnType<typeof solvePoint> {
    return solvePoint(...args);
  }
}

export type AnalyserApi = Analyser;

expose(new Analyser());
