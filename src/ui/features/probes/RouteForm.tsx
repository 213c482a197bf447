import type { ReactElement } from "react";
import { withPlaces, withRoute } from "../../../model/edits/probe-route.ts";
import { withField } from "../../../model/edits/properties/fields.ts";
import type { Probe } from "../../../model/types.ts";
import { edit } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Checkbox } from "../../shared/widgets/Field.tsx";
import { Paged } from "../../shared/widgets/Paged.tsx";
import type { RoutePlace, RouteView } from "./routes.worker.ts";
import { useSelectedPlaces } from "./useSelectedPlaces.ts";

interface RouteFormProps {
  readonly probe: Probe;
  readonly route: RouteView;
}

const byName = new Intl.Collator("en", { numeric: true });

/** The places of a probe's route, each of which the user may take off it or put on it. */
export function RouteForm({ probe, route }: RouteFormProps): ReactElement | null {
  const { through = [], avoiding = [], restart = route.restarts } = probe.route ?? {};
  const change = (changed: Probe): void =>
    edit(`Change the route of ${probe.name}`, { put: [changed] });
  const isOn = ({ path, role }: RoutePlace): boolean =>
    through.includes(path) || (role === "job" && !avoiding.includes(path));
  // In an order that a correction does not change, so that no box moves under the pointer.
  const places = [...route.places].sort((a, b) => byName.compare(a.name, b.name));
  const known = new Set([probe.from.place, probe.to.place, ...places.map(({ path }) => path)]);
  const added = useSelectedPlaces().filter((path) => !known.has(path));
  const ambiguous = places.filter(({ isAmbiguous }) => isAmbiguous);
  const confirm = (): void =>
    change(ambiguous.reduce((each, place) => withPlaces(each, [place.path], isOn(place)), probe));
  if (places.length + added.length === 0 && !route.canReturn && !probe.route) return null;
  return (
    <fieldset className="probe-route stack">
      <legend>Route: the places that hold the job</legend>
      <div className="probe-places">
        <Paged items={places} noun="places" first={12}>
          {(place) => (
            <Checkbox
              key={place.path}
              label={place.name}
              checked={isOn(place)}
              onChange={(on) => change(withPlaces(probe, [place.path], on))}
            />
          )}
        </Paged>
      </div>
      {route.canReturn && (
        <Checkbox
          label="Time a job anew if it returns to the start"
          checked={restart}
          onChange={(on) => change(withRoute(probe, { restart: on }))}
        />
      )}
      <div className="probe-actions">
        {ambiguous.length > 0 && <Button onClick={confirm}>Confirm route</Button>}
        {added.length > 0 && (
          <Button onClick={() => change(withPlaces(probe, added, true))}>Add selected</Button>
        )}
        {probe.route && (
          <Button onClick={() => change(withField(probe, "route", undefined))}>Reset route</Button>
        )}
      </div>
    </fieldset>
  );
}
