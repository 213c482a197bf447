import { Tabs } from "radix-ui";
import type { ReactElement } from "react";
import { Tour } from "../features/tour/Tour.tsx";
import { NARROW_SCREEN, showPanel, useLayout } from "../shared/state/layout.ts";
import { ErrorBoundary } from "../shared/widgets/ErrorBoundary.tsx";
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
        <ErrorBoundary name="The tour">{!NARROW_SCREEN.matches && <Tour />}</ErrorBoundary>
        <Tabs.List className="panel-tabs" aria-label="Panels">
          {panels.map(({ id, label, icon: Icon, Badge }) => (
            <Tabs.Trigger key={id} className="panel-tab" value={id} aria-label={label}>
              <Icon aria-hidden />
              {label}
              {Badge && <Badge />}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        <Tabs.Content key={shown.id} value={shown.id} className="panel-content" tabIndex={-1}>
          <ErrorBoundary name="This panel">
            <shown.Content />
          </ErrorBoundary>
        </Tabs.Content>
      </aside>
    </Tabs.Root>
  );
}
