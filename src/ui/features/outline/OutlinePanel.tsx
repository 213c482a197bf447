import { ListTree } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { DraftView } from "../../../model/draft.ts";
import type { Id, NetNode } from "../../../model/types.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { useDraft } from "../../shared/state/document.ts";
import { enterSubnet, reveal, select, useView } from "../../shared/state/view.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { FilterInput } from "../../shared/widgets/FilterInput.tsx";
import { usePaged } from "../../shared/widgets/Paged.tsx";
import { EmptyState } from "../../shared/widgets/Section.tsx";
import { jumpTo } from "../problems/jumpTo.ts";
import { arcText, nodeText } from "./describe.ts";
import "./outline.css";

const MOST_ARCS = 24;

function toggle(id: Id): void {
  const { selection } = useView.getState();
  if (selection.has(id)) select([...selection].filter((other) => other !== id));
  else reveal([...selection, id]);
}

/** The sheet on the canvas as a list, for screen readers and for working without a pointer. */
export function OutlinePanel(): ReactElement {
  const draft = useDraft();
  useView((view) => view.entered);
  const [filter, setFilter] = useState("");
  const nodes = shownSheet()
    .all()
    .flatMap(({ element }) => (element.type === "arc" || element.type === "note" ? [] : element));
  const found = nodes.filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()));
  const [shown, more] = usePaged(found, "nodes");
  if (nodes.length === 0) {
    return (
      <EmptyState icon={ListTree}>
        The nodes will be listed here. To draw by keyboard, choose a tool by its key and press
        Enter.
      </EmptyState>
    );
  }
  return (
    <div className="stack padded">
      <FilterInput of="the outline" value={filter} onChange={setFilter} />
      <ul className="outline" aria-label="Nodes">
        {shown.map((node) => (
          <Entry key={node.id} draft={draft} node={node} />
        ))}
      </ul>
      {more}
    </div>
  );
}

function Entry({
  draft,
  node,
}: {
  readonly draft: DraftView;
  readonly node: NetNode;
}): ReactElement {
  const isSelected = useView(({ selection }) => selection.has(node.id));
  const arcs = draft.arcsAt(node.id);
  return (
    <li>
      <label>
        <input type="checkbox" checked={isSelected} onChange={() => toggle(node.id)} />
        <span>
          <strong>{node.name}</strong> <span className="remark">{nodeText(draft, node)}</span>
        </span>
      </label>
      <div className="outline-arcs">
        {arcs.slice(0, MOST_ARCS).map((arc) => (
          <Button key={arc.id} variant="quiet" onClick={() => jumpTo(arc.id)}>
            {arcText(draft, node, arc)}
          </Button>
        ))}
        {arcs.length > MOST_ARCS && (
          <span className="remark">and {arcs.length - MOST_ARCS} more</span>
        )}
        {node.type === "instance" && (
          <Button onClick={() => enterSubnet(node.definition)}>Enter</Button>
        )}
      </div>
    </li>
  );
}
