import { MousePointerClick, X } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { quoteName } from "../../../expression/syntax.ts";
import { type Breakpoint, breakpointText } from "../../../game/breakpoints.ts";
import { EditScope } from "../../../model/edits/properties/edit-scope.ts";
import { ExpressionField } from "../../shared/forms/ExpressionField.tsx";
import { nameIndex } from "../../shared/state/names.ts";
import { Button, IconButton } from "../../shared/widgets/Button.tsx";
import { Select } from "../../shared/widgets/Field.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { NumberField } from "../../shared/widgets/TextField.tsx";
import { usePointedNodes } from "./fireTool.ts";
import { setBreakpoints } from "./session.ts";
import { useGame, useGameSettings } from "./store.ts";

const TRANSITIONS_LISTED = 500;

function add(breakpoint: Breakpoint, replacing?: Breakpoint): Promise<string | undefined> {
  const text = breakpointText(breakpoint);
  const others = useGameSettings
    .getState()
    .breakpoints.filter((other) => other !== replacing && breakpointText(other) !== text);
  return setBreakpoints([...others, breakpoint]);
}

function onFiringOf(node: number): Breakpoint {
  const { nodeTable } = useGame.getState();
  return {
    kind: "firing",
    transition: nodeTable?.paths[node] ?? "",
    name: nodeTable?.names[node] ?? "",
  };
}

/** Each click on a place asks for one more token there; a click on a transition, for its firing. */
function newPicker(): (node: number) => void {
  const wanted = new Map<number, number>();
  let made: Breakpoint | undefined;
  return (node) => {
    const { nodeTable } = useGame.getState();
    if (!nodeTable) return;
    if (node >= nodeTable.places) {
      void add(onFiringOf(node));
      return;
    }
    wanted.set(node, 1 + (wanted.get(node) ?? 0));
    const terms = [...wanted].map(([place, count]) => {
      const name = quoteName(nodeTable.names[place]);
      const hasQueue = nodeTable.slotsAt
        .get(nodeTable.paths[place])
        ?.some(({ queued }) => queued >= 0);
      return `#${name}${hasQueue ? ` + #queue(${name})` : ""} >= ${count}`;
    });
    const earlier = made;
    made = { kind: "condition", source: terms.join(" && ") };
    void add(made, earlier);
  };
}

export function Breakpoints(): ReactElement {
  const { breakpoints, kind } = useGameSettings();
  const nodeTable = useGame((state) => state.nodeTable);
  const isPicking = usePointedNodes((state) => state.picker !== undefined);
  const [refused, setRefused] = useState<{ source: string; why: string }>();
  useEffect(() => () => usePointedNodes.setState({ picker: undefined }), []);
  const transitions =
    nodeTable?.names.slice(nodeTable.places, nodeTable.places + TRANSITIONS_LISTED) ?? [];
  return (
    <Section
      title="Breakpoints"
      summary={breakpoints.length > 0 ? String(breakpoints.length) : undefined}
    >
      {breakpoints.length > 0 && (
        <ul className="breakpoints" aria-label="Breakpoints">
          {breakpoints.map((breakpoint) => (
            <li key={breakpointText(breakpoint)}>
              <span className="grow">{breakpointText(breakpoint)}</span>
              <IconButton
                label={`Remove the breakpoint ${breakpointText(breakpoint)}`}
                icon={X}
                onClick={() => setBreakpoints(breakpoints.filter((other) => other !== breakpoint))}
              />
            </li>
          ))}
        </ul>
      )}
      <ExpressionField
        key={`condition ${breakpoints.length}`}
        label="On condition"
        placeholder={`#${quoteName(nodeTable?.names[0] ?? "A")} >= 3`}
        countsTokens
        scope={new EditScope(nameIndex())}
        value={refused?.source ?? ""}
        error={refused?.why}
        onCommit={async (source) => {
          const why = source.trim() ? await add({ kind: "condition", source }) : undefined;
          setRefused(why ? { source, why } : undefined);
        }}
      />
      <Select
        label="On firing of"
        value=""
        options={[
          { value: "", label: "Choose…" },
          ...transitions.map((label, at) => ({ value: String(at), label })),
        ]}
        onChange={(at) => add(onFiringOf((nodeTable?.places ?? 0) + Number(at)))}
      />
      {kind === "timed" && (
        <NumberField
          key={`time ${breakpoints.length}`}
          label="At time"
          value={undefined}
          min={0}
          onCommit={(time) => time !== undefined && add({ kind: "time", time })}
        />
      )}
      <NumberField
        key={`count ${breakpoints.length}`}
        label="At event"
        value={undefined}
        integer
        min={1}
        onCommit={(count) => count && add({ kind: "count", count })}
      />
      <Button
        icon={MousePointerClick}
        aria-pressed={isPicking}
        onClick={() => usePointedNodes.setState({ picker: isPicking ? undefined : newPicker() })}
      >
        Pick on the net
      </Button>
      {isPicking && (
        <p className="remark">
          Click a place once for each token to wait for, or a transition to stop when it fires.
        </p>
      )}
    </Section>
  );
}
