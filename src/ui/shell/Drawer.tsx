import { ChevronDown, ChevronUp } from "lucide-react";
import type { ReactElement } from "react";
import { NARROW_SCREEN, useLayout } from "../shared/state/layout.ts";
import { Button } from "../shared/widgets/Button.tsx";
import { ErrorBoundary } from "../shared/widgets/ErrorBoundary.tsx";
import { useMode } from "./modes.ts";
import { useSplitter } from "./Splitter.tsx";

export function Drawer(): ReactElement | null {
  const mode = useMode();
  const open = useLayout((state) => state.drawerOpen);
  const needs = useLayout((state) => state.drawerNeeds);
  const [height, splitter] = useSplitter({
    label: "Height of the drawer",
    edge: "top",
    initial: Math.min(300, Math.round(window.innerHeight / 3)),
    needs: NARROW_SCREEN.matches ? undefined : needs,
    min: 96,
    max: window.innerHeight - 160,
  });
  if (!mode.Drawer) return null;
  return (
    <section className="drawer" aria-label="Drawer" style={{ height: open ? height : 0 }}>
      {open && splitter}
      <Button
        className="drawer-toggle"
        icon={open ? ChevronDown : ChevronUp}
        aria-label={open ? "Hide the drawer" : "Show the drawer"}
        onClick={() => useLayout.setState({ drawerOpen: !open })}
      />
      {open && (
        <div className="drawer-content">
          <ErrorBoundary key={mode.id} name="The drawer">
            <mode.Drawer />
          </ErrorBoundary>
        </div>
      )}
    </section>
  );
}
