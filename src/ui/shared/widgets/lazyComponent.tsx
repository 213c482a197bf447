import { type ComponentType, type ReactElement, useEffect, useState } from "react";

/**
 * A component whose code is fetched when it is first shown. React's own `lazy` would hold it back for
 * 300 ms, and would never try again after a failure.
 */
export function lazyComponent<Name extends string, Module extends Record<Name, unknown>>(
  load: () => Promise<Module>,
  name: Name,
): Module[Name] {
  let Loaded: ComponentType | undefined;
  // biome-ignore lint/correctness/noComponentHookFactories: it is called once per component, as a module loads
  function Lazy(props: object): ReactElement | undefined {
    const [outcome, setOutcome] = useState<{ failure?: unknown }>();
    const isMissing = !Loaded;
    useEffect(() => {
      if (!isMissing) return;
      load().then(
        (exports) => {
          Loaded = exports[name] as ComponentType;
          setOutcome({});
        },
        (failure) => setOutcome({ failure }),
      );
    }, [isMissing]);
    if (outcome?.failure) throw outcome.failure;
    return Loaded && <Loaded {...props} />;
  }
  return Lazy as Module[Name];
}
