import { Package, Pencil, Plus, Trash2 } from "lucide-react";
import { type ReactElement, useEffect, useRef } from "react";
import type { Path, Subnet } from "../../../model/types.ts";
import { sheetOfSubnet } from "../../shared/canvas/scene.ts";
import { paintThumbnail } from "../../shared/canvas/thumbnail.ts";
import { NameField } from "../../shared/forms/fields.tsx";
import { currentDraft, edit, useDraft } from "../../shared/state/document.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { useTheme } from "../../shared/state/theme.ts";
import { enterSubnet } from "../../shared/state/view.ts";
import { IconButton } from "../../shared/widgets/Button.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { Paged } from "../../shared/widgets/Paged.tsx";
import { EmptyState, Section } from "../../shared/widgets/Section.tsx";
import { deleteSubnet, placeInstance, SUBNET_DRAG_TYPE } from "./actions.ts";
import { PortList } from "./PortList.tsx";

const [WIDTH, HEIGHT] = [104, 72];

export function LibraryPanel(): ReactElement {
  const subnets = useDraft().all("subnet");
  if (subnets.length === 0) {
    return (
      <EmptyState icon={Package}>
        Select a part of the net and iconify it. It then appears here, to be dragged in as often as
        you like.
      </EmptyState>
    );
  }
  return (
    <Paged items={subnets} noun="subnets">
      {(subnet) => <Card key={subnet.id} subnet={subnet} />}
    </Paged>
  );
}

/** The ports that arcs or links end at. */
function portsInUse({ id }: Subnet): Path[] {
  return nameIndex()
    .using(id)
    .flatMap((instance) => {
      const links = instance.type === "instance" ? (instance.array?.links ?? []) : [];
      const ends = currentDraft()
        .arcsAt(instance.id)
        .flatMap(({ place, transition }) => [place, transition]);
      return [
        ...ends.map((end) => end.slice(end.indexOf("/") + 1)),
        ...links.flatMap(({ place, transition }) => [place, transition]),
      ];
    });
}

function Card({ subnet }: { readonly subnet: Subnet }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { id, name, ports } = subnet;
  const sheet = sheetOfSubnet(id);
  useTheme((state) => state.theme);
  useEffect(() => void (canvas.current && paintThumbnail(canvas.current, sheet, WIDTH, HEIGHT)));
  const nodes = sheet.all().flatMap((figure) => (figure.type === "node" ? figure.element : []));
  return (
    <article className="subnet-card" aria-label={`Subnet ${name}`}>
      <canvas
        ref={canvas}
        role="img"
        aria-label={`Icon of ${name}`}
        title="Drag it onto the canvas"
        style={{ width: WIDTH, height: HEIGHT }}
        draggable
        onDragStart={({ dataTransfer }) => dataTransfer.setData(SUBNET_DRAG_TYPE, id)}
      />
      <div className="stack">
        <NameField label="Subnet name" hideLabel element={subnet} />
        <div className="row">
          <span className="remark grow">{counted(nameIndex().countUsing(id), "use")}</span>
          <IconButton label={`Place ${name}`} icon={Plus} onClick={() => placeInstance(id)} />
          <IconButton label={`Edit ${name}`} icon={Pencil} onClick={() => enterSubnet(id)} />
          <IconButton label={`Delete ${name}`} icon={Trash2} onClick={() => deleteSubnet(subnet)} />
        </div>
      </div>
      <Section title="Ports" folded summary={String(ports.length)}>
        <PortList
          nodes={nodes}
          ports={ports}
          needed={portsInUse(subnet)}
          onChange={(changed) => edit(`Ports of ${name}`, { put: [{ ...subnet, ports: changed }] })}
        />
      </Section>
    </article>
  );
}
