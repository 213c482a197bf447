import { Plus, Trash2 } from "lucide-react";
import { type ReactElement, useState } from "react";
import { unusedName } from "../../../model/edits/copying.ts";
import { onSheet } from "../../../model/edits/drawing.ts";
import { withField } from "../../../model/edits/properties/fields.ts";
import { RULES } from "../../../model/flat/resolver.ts";
import {
  directionsOf,
  guessLinks,
  guessShape,
  type PortNode,
  portsOf,
  unfedPorts,
} from "../../../model/subnets/wiring.ts";
import type { ArrayLink, ArraySpec, Element, Instance, Subnet } from "../../../model/types.ts";
import { boundsOf, bringIntoView } from "../../shared/canvas/fitView.ts";
import { optionsOf } from "../../shared/forms/fields.tsx";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { nameIndex, useScope } from "../../shared/state/names.ts";
import { Button, IconButton } from "../../shared/widgets/Button.tsx";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { Checkbox, Field, Select } from "../../shared/widgets/Field.tsx";
import { closeSubnetDialog } from "./actions.ts";
import { WiringPreview } from "./WiringPreview.tsx";

const SHAPES = optionsOf({ line: "Line", ring: "Ring", grid: "Grid", torus: "Torus" });
const KINDS = optionsOf({ output: "puts into", input: "takes from", inhibitor: "is inhibited by" });

/** A size that is typed as a number becomes a parameter, so that it can be set or swept. */
function withSizeParameters(instance: Instance, array: ArraySpec): Element[] {
  const parameters: Element[] = [];
  const named = (stem: string, value: string): string => {
    if (instance.array || !/^\s*\d+\s*$/.test(value)) return value;
    const name = unusedName(stem, (each) =>
      [instance.subnet, undefined].some(
        (sheet) => nameIndex().named("parameter", sheet, each).length > 0,
      ),
    );
    parameters.push({
      type: "parameter",
      id: currentDraft().freshId(),
      ...onSheet(instance.subnet),
      name,
      value: value.trim(),
    });
    return name;
  };
  const isFlat = directionsOf(array.shape).length === 2;
  const sized = { ...array, columns: named(isFlat ? "cells" : "columns", array.columns) };
  const rows = isFlat ? undefined : named("rows", array.rows ?? array.columns);
  return [...parameters, { ...instance, array: withField(sized, "rows", rows) }];
}

export function ArrayDialog({
  instance,
  subnet,
}: {
  readonly instance: Instance;
  readonly subnet: Subnet;
}): ReactElement {
  const scope = useScope();
  const ports = portsOf(currentDraft(), subnet);
  const guessed = (shape: ArraySpec["shape"]): ArrayLink[] =>
    guessLinks(currentDraft(), subnet, shape);
  const [array, setArray] = useState<ArraySpec>(() => {
    const shape = guessShape(currentDraft(), subnet);
    return (
      instance.array ?? { shape, columns: "4", rows: "4", links: guessed(shape), lpPerCell: true }
    );
  });
  const [isGuessing, setGuessing] = useState(!instance.array);
  const setLinks = (links: readonly ArrayLink[]): void => {
    setGuessing(false);
    setArray({ ...array, links });
  };
  const isFlat = directionsOf(array.shape).length === 2;
  const sizes = (isFlat ? (["columns"] as const) : (["columns", "rows"] as const)).map((key) => {
    const text = array[key] ?? array.columns;
    const reading = scope.read(text, false);
    const isSound = reading.kind === "constant" && RULES.size.holds(reading.value);
    return {
      key,
      text,
      error: isSound
        ? undefined
        : reading.kind === "fault"
          ? reading.message
          : "This must be a whole number from 1.",
    };
  });
  const [transition, place] = ["transition", "place"].map(
    (type) => ports.find(({ node }) => node.type === type)?.path,
  );
  const apply = (): void => {
    edit(`Repeat ${instance.name}`, { put: withSizeParameters(instance, array) });
    closeSubnetDialog();
    const box = boundsOf([instance.id]);
    if (box) bringIntoView(box);
  };
  return (
    <Dialog
      title={`Repeat ${instance.name} as an array`}
      width={600}
      onClose={closeSubnetDialog}
      actions={
        <Button variant="primary" disabled={sizes.some(({ error }) => error)} onClick={apply}>
          {instance.array ? "Change the array" : "Make the array"}
        </Button>
      }
    >
      <Select
        label="Shape"
        value={array.shape}
        options={SHAPES}
        onChange={(shape) =>
          setArray({
            ...array,
            shape,
            links: isGuessing
              ? guessed(shape)
              : array.links.filter(({ toward }) => directionsOf(shape).includes(toward)),
          })
        }
      />
      {sizes.map(({ key, text, error }) => (
        <Field
          key={key}
          label={isFlat ? "Cells" : key === "rows" ? "Rows" : "Columns"}
          error={error}
        >
          {(control) => (
            <input
              {...control}
              className="input"
              value={text}
              onChange={({ target }) => setArray({ ...array, [key]: target.value })}
            />
          )}
        </Field>
      ))}
      <Checkbox
        label="One LP per cell"
        checked={array.lpPerCell ?? false}
        onChange={(on) => setArray(withField(array, "lpPerCell", on || undefined))}
      />
      <strong>Wiring</strong>
      <WiringPreview instance={instance} array={array} />
      {unfedPorts(currentDraft(), instance, array).map((warning) => (
        <p key={warning} className="remark warning" role="alert">
          {warning}
        </p>
      ))}
      {[...array.links.entries()].map(([at, link]) => (
        <LinkRow
          key={at}
          {...{ link, ports }}
          shape={array.shape}
          onChange={(changed) =>
            setLinks(changed ? array.links.with(at, changed) : array.links.toSpliced(at, 1))
          }
        />
      ))}
      {transition && place ? (
        <Button
          variant="quiet"
          icon={Plus}
          onClick={() =>
            setLinks([...array.links, { kind: "output", transition, place, toward: "east" }])
          }
        >
          Add a link
        </Button>
      ) : (
        <p className="remark">
          Neighbours are wired from a transition port to a place port. Give {subnet.name} one of
          each in the library.
        </p>
      )}
    </Dialog>
  );
}

interface LinkProps {
  readonly link: ArrayLink;
  readonly ports: readonly PortNode[];
  readonly shape: ArraySpec["shape"];
  /** Undefined removes it. */
  onChange(link: ArrayLink | undefined): void;
}

function LinkRow({ link, ports, shape, onChange }: LinkProps): ReactElement {
  const of = (type: string): { value: string; label: string }[] =>
    ports
      .filter(({ node }) => node.type === type)
      .map(({ path, node }) => ({ value: path, label: node.name }));
  const sides = directionsOf(shape).map((value) => ({ value, label: `to the ${value}` }));
  return (
    <div className="link-row">
      <Select
        label="Transition"
        hideLabel
        value={link.transition}
        options={of("transition")}
        onChange={(transition) => onChange({ ...link, transition })}
      />
      <Select
        label="Kind of arc"
        hideLabel
        value={link.kind}
        options={KINDS}
        onChange={(kind) => onChange({ ...link, kind })}
      />
      <Select
        label="Place"
        hideLabel
        value={link.place}
        options={of("place")}
        onChange={(place) => onChange({ ...link, place })}
      />
      <Select
        label="Neighbour"
        hideLabel
        value={link.toward}
        options={sides}
        onChange={(toward) => onChange({ ...link, toward })}
      />
      <IconButton label="Remove the link" icon={Trash2} onClick={() => onChange(undefined)} />
    </div>
  );
}
