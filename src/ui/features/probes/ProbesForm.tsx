import { Plus, Timer } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { probeBetween } from "../../../model/edits/probes.ts";
import type { Id, Probe } from "../../../model/types.ts";
import { useOverlay } from "../../shared/canvas/overlays.ts";
import { edit, useDraft } from "../../shared/state/document.ts";
import { requestFocus, useFocusRequestIndex } from "../../shared/state/focusRequest.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { chooseTool } from "../../shared/tools/state.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { ProbeItem } from "./ProbeItem.tsx";
import { routePainter } from "./routePainter.ts";
import { useRoutes } from "./useRoutes.ts";
import { useSelectedPlaces } from "./useSelectedPlaces.ts";
import "./probes.css";

export function ProbesForm(): ReactElement {
  const probes = useDraft().all("probe");
  return (
    <Section
      title="Probes"
      folded
      needed={useFocusRequestIndex(probes) >= 0}
      summary={probes.length > 0 ? String(probes.length) : undefined}
    >
      <ProbeList probes={probes} />
    </Section>
  );
}

/** While it is mounted, the probe that was last clicked or focused is drawn on the net. */
function ProbeList({ probes }: { readonly probes: readonly Probe[] }): ReactElement {
  const selected = useSelectedPlaces();
  const { value: routes, failure } = useRoutes();
  const [chosen, choose] = useState<Id>();
  const shown = probes.find(({ id }) => id === chosen) ?? probes.at(0);
  const route = shown && routes?.get(shown.id);
  useOverlay(useMemo(() => shown && route && routePainter(shown, route), [shown, route]));
  const add = (): void => {
    const probe = probeBetween(nameIndex(), selected[0], selected[selected.length - 1]);
    edit("Add a probe", { put: [probe] });
    choose(probe.id);
    requestFocus(probe.id);
  };
  return (
    <>
      <p className="remark">
        A probe times jobs from one place to another. Select the first, and the second with Shift.
      </p>
      {probes.map((probe) => (
        <div
          key={probe.id}
          className={probe === shown ? "probe shown" : "probe"}
          onFocusCapture={() => choose(probe.id)}
          onPointerDownCapture={() => choose(probe.id)}
        >
          <ProbeItem probe={probe} route={routes?.get(probe.id)} />
        </div>
      ))}
      {failure && <p className="remark error">The routes cannot be shown. {failure}</p>}
      <Button variant="quiet" icon={Timer} onClick={() => chooseTool("response-time")}>
        Click two places on the net
      </Button>
      <Button
        variant="quiet"
        icon={Plus}
        disabled={selected.length === 0 || selected.length > 2}
        onClick={add}
      >
        Add probe
      </Button>
    </>
  );
}
