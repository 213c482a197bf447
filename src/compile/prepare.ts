import type { FlatNet } from "../model/flat/types.ts";
import { type Flattened, flatten } from "../model/flatten.ts";
import { errorsIn, ModelError, type Problem } from "../model/problem.ts";
import type { Expr, Model } from "../model/types.ts";
import { hasNoTiming, untimedProblems } from "../model/untimed.ts";
import { type CompiledNet, compile } from "./compile.ts";

export interface Prepared {
  readonly compiled: CompiledNet;
  readonly warnings: readonly Problem[];
}

function checked({ net, problems }: Flattened): Flattened {
  const errors = errorsIn(problems);
  if (errors.length > 0) throw new ModelError(errors);
  if (net.transitions.length === 0) {
    throw new ModelError("The net has no transitions, so nothing can happen in it. Add one.");
  }
  return { net, problems };
}

/** Throws a `ModelError` with all that is wrong. `set` replaces the values of parameters. */
export function checkedNet(
  model: Model,
  set?: ReadonlyMap<string, number>,
  condition?: Expr,
): Flattened {
  return checked(flatten(model, set, condition));
}

/** For work that needs no time to pass. */
export function checkedUntimedNet(...source: Parameters<typeof checkedNet>): Flattened {
  const { net, problems } = flatten(...source);
  return checked({ net, problems: untimedProblems(problems) });
}

export function prepareUntimed(...source: Parameters<typeof checkedNet>): Prepared {
  const { net, problems } = checkedUntimedNet(...source);
  return { compiled: compile(net), warnings: problems };
}

/** What timed work has failed with, with the cause put first if the model is sound but has no timing. */
export function explainNoTiming(
  model: Model,
  set: ReadonlyMap<string, number> | undefined,
  error: unknown,
): unknown {
  if (!(error instanceof ModelError && hasNoTiming(model.elements))) return error;
  if (errorsIn(untimedProblems(flatten(model, set).problems)).length > 0) return error;
  const message =
    "The net has no timing at all: every transition is immediate. Play the untimed token game, analyse it, or give its transitions delays.";
  return new ModelError([{ severity: "error", message, isTimeless: true }, ...error.problems]);
}

export function prepare(...source: Parameters<typeof checkedNet>): Prepared {
  const { net, problems } = checkedNet(...source);
  return { compiled: compile(net), warnings: problems };
}

/** A prepared net that can let go of its flat net, which takes more memory than all its tables. */
export interface Releasable extends Prepared {
  /** `compiled.net` is flattened anew if it is asked for after this. */
  releaseNet(): void;
}

export function prepareReleasable(...source: Parameters<typeof checkedNet>): Releasable {
  const { compiled, warnings } = prepare(...source);
  const { net, ...numbers } = compiled;
  let kept: FlatNet | undefined = net;
  return {
    compiled: {
      ...numbers,
      get net() {
        kept ??= flatten(...source).net;
        return kept;
      },
    },
    warnings,
    releaseNet() {
      kept = undefined;
    },
  };
}
