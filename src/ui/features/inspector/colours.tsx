// Adding, naming and choosing token colours.

import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import { findColour } from "../../../model/colours/of-draft.ts";
import { TINTS } from "../../../model/colours/tints.ts";
import type { ColourId } from "../../../model/edits/properties/incidence.ts";
import type { Colour } from "../../../model/types.ts";
import { currentDraft, edit, inOneStep } from "../../shared/state/document.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Menu, MenuItem } from "../../shared/widgets/Menu.tsx";

export function addColour(): Colour {
  const draft = currentDraft();
  const taken = draft.all("colour").map(({ tint }) => tint);
  const tint = TINTS.find((each) => !taken.includes(each)) ?? TINTS[taken.length % TINTS.length];
  const colour: Colour = {
    type: "colour",
    id: draft.freshId(),
    name: nameIndex().freshName("colour", undefined, "colour"),
    tint,
  };
  edit("Add a colour", { put: [colour] });
  return colour;
}

export function colourName(id: ColourId, plain = "plain"): string {
  return id === undefined ? plain : (findColour(currentDraft(), id)?.name ?? "deleted colour");
}

export function ColourLabel({
  id,
  plain,
}: {
  readonly id: ColourId;
  readonly plain?: string;
}): ReactElement {
  return (
    <span className="colour-label" title={colourName(id, plain)}>
      <i style={{ background: findColour(currentDraft(), id)?.tint }} />
      {colourName(id, plain)}
    </span>
  );
}

interface ColourMenuProps {
  readonly trigger?: ReactElement;
  readonly except: readonly ColourId[];
  /** What no colour stands for here. */
  readonly plain?: string;
  onPick(colour: ColourId): void;
}

export function ColourMenu({ trigger, except, plain, onPick }: ColourMenuProps): ReactElement {
  const ids = [
    undefined,
    ...currentDraft()
      .all("colour")
      .map(({ id }) => id),
  ];
  return (
    <Menu
      trigger={
        trigger ?? (
          <Button variant="quiet" icon={Plus}>
            Add colour
          </Button>
        )
      }
    >
      {ids
        .filter((id) => !except.includes(id))
        .map((id) => (
          <MenuItem key={id ?? ""} onSelect={() => onPick(id)}>
            <ColourLabel id={id} plain={plain} />
          </MenuItem>
        ))}
      <MenuItem icon={Plus} onSelect={() => inOneStep(() => onPick(addColour().id))}>
        New colour
      </MenuItem>
    </Menu>
  );
}
