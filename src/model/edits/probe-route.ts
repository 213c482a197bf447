// Corrections to the route of a probe.

import type { Path, Probe, RouteCorrections } from "../types.ts";
import { withField } from "./properties/fields.ts";

/** What is empty is left out, so a probe without corrections has no `route`. */
export function withRoute(probe: Probe, changes: RouteCorrections): Probe {
  const { through, avoiding, restart } = { ...probe.route, ...changes };
  const route = {
    ...(through?.length && { through }),
    ...(avoiding?.length && { avoiding }),
    ...(restart !== undefined && { restart }),
  };
  return withField(probe, "route", Object.keys(route).length > 0 ? route : undefined);
}

/** Settles that these places are on the route, or off it. */
export function withPlaces(probe: Probe, places: readonly Path[], isOn: boolean): Probe {
  const [through, avoiding] = [probe.route?.through, probe.route?.avoiding].map((paths = []) =>
    paths.filter((path) => !places.includes(path)),
  );
  (isOn ? through : avoiding).push(...places);
  return withRoute(probe, { through, avoiding });
}
