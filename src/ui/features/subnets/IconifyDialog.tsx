import { type ReactElement, useMemo, useState } from "react";
import { unusedName } from "../../../model/edits/copying.ts";
import { crossedPorts, iconified } from "../../../model/subnets/iconify.ts";
import { looseEnds } from "../../../model/subnets/wiring.ts";
import type { Drawable, Path } from "../../../model/types.ts";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { showPanel } from "../../shared/state/layout.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { select } from "../../shared/state/view.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { Field } from "../../shared/widgets/Field.tsx";
import { closeSubnetDialog } from "./actions.ts";
import { PortList } from "./PortList.tsx";

function isTaken(name: string): boolean {
  return nameIndex().named("subnet", undefined, name).length > 0;
}

export function IconifyDialog({
  elements,
}: {
  readonly elements: readonly Drawable[];
}): ReactElement {
  const nodes = useMemo(
    () => elements.filter((each) => each.type === "place" || each.type === "transition"),
    [elements],
  );
  const crossed = useMemo(() => crossedPorts(currentDraft(), elements), [elements]);
  const [name, setName] = useState(() => unusedName("Cell", isTaken));
  const [ports, setPorts] = useState<readonly Path[]>(() => looseEnds(currentDraft(), nodes));
  const error =
    name.trim() === ""
      ? "A name is needed."
      : isTaken(name.trim())
        ? "Another subnet has this name."
        : undefined;
  const submit = (): void => {
    if (error) return;
    const { instance, put } = iconified(nameIndex(), elements, name.trim(), ports);
    edit(`Iconify ${name.trim()}`, { put });
    select([instance.id]);
    closeSubnetDialog();
    showPanel("library");
  };
  return (
    <Dialog
      title="Iconify as a subnet"
      onClose={closeSubnetDialog}
      actions={
        <Button variant="primary" disabled={error !== undefined} onClick={submit}>
          Iconify
        </Button>
      }
    >
      <Field label="Subnet name" error={error}>
        {(control) => (
          <input
            {...control}
            className="input"
            value={name}
            onChange={({ target }) => setName(target.value)}
            onKeyDown={({ key }) => key === "Enter" && submit()}
          />
        )}
      </Field>
      <PortList nodes={nodes} ports={[...crossed, ...ports]} needed={crossed} onChange={setPorts} />
    </Dialog>
  );
}
