import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import {
  type ColourId,
  coloursOn,
  multiplicity,
  recoloured,
  withMultiplicity,
} from "../../../model/edits/properties/incidence.ts";
import { multisetText } from "../../../model/edits/properties/inscription.ts";
import { RULES } from "../../../model/flat/resolver.ts";
import { headOf } from "../../../model/path.ts";
import { ARC_KINDS, type Arc, type ArcKind, type Mode, type Path } from "../../../model/types.ts";
import { bindTo } from "../../shared/forms/binding.ts";
import { ExpressionField } from "../../shared/forms/ExpressionField.tsx";
import { currentDraft } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { usePaged } from "../../shared/widgets/Paged.tsx";
import { ColourLabel, ColourMenu, colourName } from "./colours.tsx";

const VERBS: Readonly<Record<ArcKind, string>> = {
  input: "From",
  output: "To",
  inhibitor: "Inhibited by",
};

/** A node's name as seen from its sheet, such as `Server.inbox`. */
export function nameAt(path: Path): string {
  const nodes = path.split("/").map((step) => currentDraft().get(headOf(step)));
  return nodes.map((node) => (node && "name" in node ? node.name : "?")).join(".");
}

interface GridProps {
  /** All of one transition. */
  readonly arcs: readonly Arc[];
  readonly modes: readonly Mode[];
}

/** How many tokens each arc moves: a row for each colour and a column for each mode. */
export function IncidenceGrid({ arcs, modes }: GridProps): ReactElement {
  const sorted = ARC_KINDS.flatMap((kind) =>
    arcs.filter((arc) => arc.kind === kind && arc.inscription === undefined),
  );
  const [shownArcs, moreArcs] = usePaged(sorted, "arcs", 12);
  const [shownModes, moreModes] = usePaged(modes, "modes", 8);
  return (
    <>
      <div className="incidence">
        <table aria-label="Incidence">
          {modes.length > 0 && (
            <thead>
              <tr>
                <th scope="col">
                  <span className="visually-hidden">Colour</span>
                </th>
                {shownModes.map(({ id, name }) => (
                  <th key={id} scope="col" title={name}>
                    {name}
                  </th>
                ))}
              </tr>
            </thead>
          )}
          {shownArcs.map((arc) => (
            <ArcRows
              key={arc.id}
              arc={arc}
              modes={modes}
              columns={modes.length > 0 ? shownModes : [undefined]}
            />
          ))}
        </table>
      </div>
      {moreModes}
      {moreArcs}
    </>
  );
}

interface RowsProps {
  readonly arc: Arc;
  readonly modes: readonly Mode[];
  readonly columns: readonly (Mode | undefined)[];
}

function ArcRows({ arc, modes, columns }: RowsProps): ReactElement {
  const binding = bindTo([arc]);
  const title = `${VERBS[arc.kind]} ${nameAt(arc.place)}`;
  const plain =
    arc.kind === "inhibitor"
      ? "any colour"
      : multisetText(currentDraft(), { ...arc, terms: undefined });
  const carried = coloursOn(arc);
  const colours = carried.length > 0 ? carried : [undefined];
  const set = (mode: Mode | undefined, colour: ColourId, count: string): void =>
    binding.update("multiplicity", (each) =>
      withMultiplicity(each, modes, mode?.id, colour, count),
    );
  return (
    <tbody>
      <tr>
        <th scope="rowgroup" colSpan={columns.length + 1}>
          <span className="incidence-title">
            <span className="grow">{title}</span>
            <ColourMenu
              trigger={
                <Button
                  variant="quiet"
                  className="icon-only"
                  icon={Plus}
                  aria-label={`${title}: add a colour`}
                  title="Add a colour"
                />
              }
              except={carried}
              plain={plain}
              onPick={(colour) => set(undefined, colour, "1")}
            />
          </span>
        </th>
      </tr>
      {colours.map((colour) => (
        <tr key={colour ?? ""}>
          <th scope="row">
            <ColourMenu
              trigger={
                <Button
                  variant="quiet"
                  aria-label={`${title}: change ${colourName(colour, plain)}`}
                >
                  <ColourLabel id={colour} plain={plain} />
                </Button>
              }
              except={colours}
              plain={plain}
              onPick={(next) =>
                carried.length > 0
                  ? binding.update("colour", (each) => recoloured(each, colour, next))
                  : set(undefined, next, "1")
              }
            />
          </th>
          {columns.map((mode) => (
            <td key={mode?.id ?? ""}>
              <ExpressionField
                label={[title, colourName(colour, plain), ...(mode ? [mode.name] : [])].join(", ")}
                hideLabel
                compact
                countsTokens
                rule={RULES.count}
                placeholder="–"
                value={multiplicity(arc, mode?.id, colour)}
                onCommit={(count) => set(mode, colour, count)}
              />
            </td>
          ))}
        </tr>
      ))}
    </tbody>
  );
}
