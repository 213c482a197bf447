import type { ReactElement } from "react";
import type { Structure } from "../../../analysis/structure/structure.ts";
import { usePaged } from "../../shared/widgets/Paged.tsx";
import { HighlightButton } from "./controls.tsx";

interface BoundListProps {
  readonly title: string;
  readonly bounds: Structure["bounds"];
}

function boundText(bound: number): string {
  return bound === Infinity ? "none known" : `≤ ${bound.toLocaleString("en")}`;
}

export function BoundList({ title, bounds }: BoundListProps): ReactElement {
  const [shown, more] = usePaged(bounds, "places");
  return (
    <div className="choices">
      <HighlightButton
        id={title}
        highlight={() => ({
          caption: title,
          marks: bounds.map(({ path, bound }) => ({ path, tag: boundText(bound) })),
        })}
      >
        Show the bounds on the net
      </HighlightButton>
      <table className="bounds" aria-label={title}>
        <tbody>
          {shown.map(({ name, bound }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{boundText(bound)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}
