import type { ReactElement } from "react";
import type { Path, Place, Transition } from "../../../model/types.ts";
import { Paged } from "../../shared/widgets/Paged.tsx";

interface Props {
  readonly nodes: readonly (Place | Transition)[];
  readonly ports: readonly Path[];
  /** Those that arcs use, which cannot be taken away. */
  readonly needed: readonly Path[];
  onChange(ports: readonly Path[]): void;
}

export function PortList({ nodes, ports, needed, onChange }: Props): ReactElement {
  return (
    <fieldset className="ports">
      <legend className="remark">Ports: the nodes that arcs from outside can reach</legend>
      <Paged items={nodes} noun="nodes">
        {({ id, name }) => (
          <label
            key={id}
            className="checkbox"
            title={needed.includes(id) ? "An arc uses this port" : undefined}
          >
            <input
              type="checkbox"
              checked={ports.includes(id)}
              disabled={needed.includes(id)}
              onChange={({ target }) =>
                onChange(target.checked ? [...ports, id] : ports.filter((port) => port !== id))
              }
            />
            {name}
          </label>
        )}
      </Paged>
    </fieldset>
  );
}
