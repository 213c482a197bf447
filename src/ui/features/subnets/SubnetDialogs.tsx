import type { ReactElement } from "react";
import { currentDraft } from "../../shared/state/document.ts";
import { lazyComponent } from "../../shared/widgets/lazyComponent.tsx";
import { useSubnetDialog } from "./actions.ts";
import { IconifyDialog } from "./IconifyDialog.tsx";
import "./subnets.css";

const ArrayDialog = lazyComponent(() => import("./ArrayDialog.tsx"), "ArrayDialog");

export function SubnetDialogs(): ReactElement | null {
  const open = useSubnetDialog((state) => state.open);
  if (open?.kind === "iconify") return <IconifyDialog elements={open.elements} />;
  const instance = currentDraft().find("instance", open?.instance);
  const subnet = currentDraft().find("subnet", instance?.definition);
  return instance && subnet ? <ArrayDialog instance={instance} subnet={subnet} /> : null;
}
