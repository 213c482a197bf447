import { Tabs } from "radix-ui";
import type { ReactElement } from "react";
import { showPanel, useLayout } from "../state/layout.ts";
import { Tour } from "../tour/Tour.tsx";
import { Boundary } from "../widgets/Boundary.tsx";
import { Tip } from "../widgets/Button.tsx";
import { useMode } from "./modes.ts";
import { PANELS } from "./panels.ts";
import { useSplitter } from "./Splitter.tsx";

export function SidePanel(): ReactElement | null {
  const panels = [...(useMode().panels ?? []), ...PANELS];
  const { panel, panelOpen } = useLayout();
  const [width, splitter] = useSplitter({
    label: "Width of the side panel",
    edge: "left",
    initial: 312,
    min: 280,
    max: 640,
  });
  const shown = panels.find(({ id }) => id === panel) ?? panels.at(0);
  if (!panelOpen || !shown) return null;
  return (
    <Tabs.Root asChild value={shown.id} onValueChange={showPanel}>
      <aside className="side-panel" aria-label="Side panel" style={{ width }}>
        {splitter}
        <Boundary name="The tour">
          <Tour />
        </Boundary>
        <Tabs.List className="panel-tabs" aria-label="Panels">
          {panels.map(({ id, label, icon: Icon, Badge }) => (
            <Tip key={id} label={label}>
              <Tabs.Trigger className="panel-tab" value={id} aria-label={label}>
                <Icon aria-hidden />
                {id === shown.id && <span className="panel-tab-label">{label}</span>}
                {Badge && <Badge />}
              </Tabs.Trigger>
            </Tip>
          ))}
        </Tabs.List>
        <Tabs.Content key={shown.id} value={shown.id} className="panel-content" tabIndex={-1}>
          <Boundary name="This panel">
            <shown.Content />
          </Boundary>
        </Tabs.Content>
      </aside>
    </Tabs.Root>
  );
}
