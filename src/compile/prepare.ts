import type { FlatNet } from "../model/flat/types.ts";
import { type Flattened, flatten } from "../model/flatten.ts";
import { errorsIn, ModelError, type Problem } from "../model/problem.ts";
import type { Expr, Model } from "../model/types.ts";
import { type CompiledNet, compile } from "./compile.ts";

export interface Prepared {
  readonly compiled: CompiledNet;
  readonly warnings: readonly Problem[];
}

/** Throws a `ModelError` with all that is wrong. `set` replaces the values of parameters. */
export function checkedNet(
  model: Model,
  set?: ReadonlyMap<string, number>,
  condition?: Expr,
): Flattened {
  const { net, problems } = flatten(model, set, condition);
  const errors = errorsIn(problems);
  if (errors.length > 0) throw new ModelError(errors);
  if (net.transitions.length === 0) {
    throw new ModelError("The net has no transitions, so nothing can happen in it. Add one.");
  }
  return { net, problems };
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
