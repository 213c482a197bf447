import type { ComponentType, ReactElement } from "react";
import { Boundary } from "../widgets/Boundary.tsx";

export function Slot({
  parts,
}: {
  readonly parts: Readonly<Record<string, ComponentType>>;
}): ReactElement[] {
  return Object.entries(parts).map(([name, Part]) => (
    <Boundary key={name} name={name}>
      <Part />
    </Boundary>
  ));
}
