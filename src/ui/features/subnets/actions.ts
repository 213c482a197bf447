// Places, detaches and deletes subnets, and opens their dialogs.

import { create } from "zustand";
import { contentsOf, wouldRecurse } from "../../../model/edits/copying.ts";
import { removal } from "../../../model/edits/drawing.ts";
import { centreOf } from "../../../model/geometry/plane.ts";
import { detached, detachRefusal } from "../../../model/subnets/detach.ts";
import { newInstance } from "../../../model/subnets/iconify.ts";
import type { Drawable, Id, Instance, Point, Subnet } from "../../../model/types.ts";
import { useCamera, viewOf } from "../../shared/canvas/camera.ts";
import { arraySize, editableSelection } from "../../shared/canvas/scene.ts";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { currentSheet, select } from "../../shared/state/view.ts";
import { counted } from "../../shared/widgets/format.ts";
import { notify } from "../../shared/widgets/notices.ts";

export const SUBNET_DRAG_TYPE = "application/x-petriloom-subnet";

type OpenDialog =
  | { readonly kind: "iconify"; readonly elements: readonly Drawable[] }
  | { readonly kind: "array"; readonly instance: Id };

export const useSubnetDialog = create<{ readonly open: OpenDialog | undefined }>(() => ({
  open: undefined,
}));

export function closeSubnetDialog(): void {
  useSubnetDialog.setState({ open: undefined });
}

export function openIconifyDialog(): void {
  useSubnetDialog.setState({ open: { kind: "iconify", elements: editableSelection() } });
}

export function openArrayDialog(instance: Id): void {
  useSubnetDialog.setState({ open: { kind: "array", instance } });
}

/** Default: in the middle of the view. */
export function placeInstance(id: Id, at: Point = centreOf(viewOf(useCamera.getState()))): void {
  const subnet = currentDraft().find("subnet", id);
  if (!subnet) return;
  if (wouldRecurse(nameIndex(), currentSheet(), id)) {
    notify({
      tone: "error",
      message: `Subnet ${subnet.name} cannot be placed here: it would hold itself.`,
    });
    return;
  }
  const instance = newInstance(nameIndex(), currentSheet(), subnet, at);
  edit(`Place ${instance.name}`, { put: [instance] });
  select([instance.id]);
}

export function detach(instance: Instance): void {
  const refusal = detachRefusal(nameIndex(), instance);
  if (refusal) {
    notify({ tone: "warning", message: refusal });
    return;
  }
  const change = detached(nameIndex(), instance, arraySize(instance));
  edit(`Detach ${instance.name}`, change);
  select(
    (change.put ?? [])
      .filter((each) => "x" in each && each.subnet === instance.subnet)
      .map(({ id }) => id),
  );
}

export function deleteSubnet(subnet: Subnet): void {
  const uses = nameIndex().countUsing(subnet.id);
  if (uses > 0)
    notify({
      tone: "warning",
      message: `Subnet ${subnet.name} has ${counted(uses, "instance")}. Delete or detach ${uses > 1 ? "them" : "it"} first.`,
    });
  else
    edit(
      `Delete ${subnet.name}`,
      removal(currentDraft(), [
        subnet.id,
        ...contentsOf(currentDraft(), subnet.id).map(({ id }) => id),
      ]),
    );
}
