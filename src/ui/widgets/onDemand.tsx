import { type ComponentType, type ReactElement, useEffect, useState } from "react";

/**
 * A component whose code is fetched when it is first shown. React's own `lazy` would hold it back for
 * 300 ms, and would never try again after a failure.
 */
export function onDemand<Name extends string, Parts extends Record<Name, unknown>>(
  load: () => Promise<Parts>,
  name: Name,
): Parts[Name] {
  let Part: ComponentType | undefined;
  // biome-ignore lint/correctness/noComponentHookFactories: it is called once per component, as a module loads
  function OnDemand(props: object): ReactElement | undefined {
    const [outcome, setOutcome] = useState<{ failure?: unknown }>();
    const isMissing = !Part;
    useEffect(() => {
      if (!isMissing) return;
      load().then(
        (parts) => {
          Part = parts[name] as ComponentType;
          setOutcome({});
        },
        (failure) => setOutcome({ failure }),
      );
    }, [isMissing]);
    if (outcome?.failure) throw outcome.failure;
    return Part && <Part {...props} />;
  }
  return OnDemand as Parts[Name];
}
