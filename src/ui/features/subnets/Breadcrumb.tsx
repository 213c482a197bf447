import { ChevronRight } from "lucide-react";
import { Fragment, type ReactElement } from "react";
import type { DraftView } from "../../../model/draft.ts";
import { headOf } from "../../../model/path.ts";
import type { Path } from "../../../model/types.ts";
import { useDraft } from "../../shared/state/document.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { currentSheet, enter, useView } from "../../shared/state/view.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { counted } from "../../shared/widgets/format.ts";

/** As results name it: `mesh[1,2]`. */
function titleOf(draft: DraftView, step: Path): string {
  const instance = draft.find("instance", headOf(step));
  if (!instance) return draft.find("subnet", step)?.name ?? "";
  const cell = step.split("@")[1]?.split(".");
  const isFlat = instance.array?.shape === "line" || instance.array?.shape === "ring";
  return cell ? `${instance.name}[${cell.slice(isFlat ? 1 : 0)}]` : instance.name;
}

/** The way from the top sheet to the subnet on the canvas. */
export function Breadcrumb(): ReactElement | null {
  const draft = useDraft();
  const entered = useView((view) => view.entered);
  const subnet = draft.find("subnet", currentSheet());
  if (!subnet) return null;
  const uses = nameIndex().countUsing(subnet.id);
  const isShared = uses > 1 || entered.some((step) => step.includes("@"));
  return (
    <nav className="breadcrumb island" aria-label="Subnets entered">
      <Button variant="quiet" onClick={() => enter([])}>
        {draft.header.name || "Model"}
      </Button>
      {entered.map((step, depth) => (
        <Fragment key={entered.slice(0, depth + 1).join("/")}>
          <ChevronRight aria-hidden />
          {depth < entered.length - 1 ? (
            <Button variant="quiet" onClick={() => enter(entered.slice(0, depth + 1))}>
              {titleOf(draft, step)}
            </Button>
          ) : (
            <strong aria-current="location">{titleOf(draft, step)}</strong>
          )}
        </Fragment>
      ))}
      <span className="remark">
        {isShared
          ? `Edits change every copy of ${subnet.name}`
          : `${subnet.name}, ${counted(uses, "instance")}`}
      </span>
      {subnet.ports.length > 0 && (
        <span
          className="port-key remark"
          title="Arcs from outside can reach the nodes with this ring"
        >
          port
        </span>
      )}
    </nav>
  );
}
