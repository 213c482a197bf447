// Renders a set of components, each inside its own error boundary.

import type { ComponentType, ReactElement } from "react";
import { ErrorBoundary } from "../shared/widgets/ErrorBoundary.tsx";

export function Slot({
  components,
}: {
  readonly components: Readonly<Record<string, ComponentType>>;
}): ReactElement[] {
  return Object.entries(components).map(([name, Part]) => (
    <ErrorBoundary key={name} name={name}>
      <Part />
    </ErrorBoundary>
  ));
}
