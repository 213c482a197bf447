import { expose } from "comlink";
import type { FlatNet, FlatProbe } from "../../../model/flat/types.ts";
import { flatten } from "../../../model/flatten.ts";
import { ambiguitiesOf } from "../../../model/probes/ambiguities.ts";
import type { Cell } from "../../../model/probes/flow-graph.ts";
import { routeOf } from "../../../model/probes/route.ts";
import type { Connection, Id, Path } from "../../../model/types.ts";

export interface RoutePlace {
  readonly path: Path;
  readonly name: string;
  /** `off` is by the user's choice, or because it leads nowhere. */
  readonly role: "job" | "resource" | "off";
  /** A warning names it. */
  readonly isAmbiguous: boolean;
}

/** A probe's route in the document's terms. */
export interface RouteView {
  /** Without its ends. */
  readonly places: readonly RoutePlace[];
  readonly arcs: readonly Connection[];
  readonly canReturn: boolean;
  readonly restarts: boolean;
}

function viewOf(net: FlatNet, probe: FlatProbe): RouteView {
  const { cells, resources, steps, canReturn, restarts } = routeOf(net, probe);
  const placesOf = (some: readonly Cell[]): Set<number> => new Set(some.map(({ place }) => place));
  const [ofJob, ofResource] = [cells, resources].map(placesOf);
  const ambiguous = placesOf(ambiguitiesOf(net, probe).flatMap((each) => each.cells));
  const places = [...new Set([...ofJob, ...ofResource, ...probe.through, ...probe.avoiding])]
    .filter((place) => place !== probe.from.place && place !== probe.to.place)
    .map((place): RoutePlace => {
      const { path, name } = net.places[place];
      const role = ofJob.has(place) ? "job" : ofResource.has(place) ? "resource" : "off";
      return { path, name, role, isAmbiguous: ambiguous.has(place) };
    });
  const arcs = [...steps.values()].flatMap(({ binding, inputs, outputs }) => {
    const transition = net.transitions[binding.transition].path;
    const arcsOf = (kind: Connection["kind"], ends: readonly Cell[]): Connection[] =>
      ends.map(({ place }) => ({ kind, place: net.places[place].path, transition }));
    return outputs.length > 0 ? [...arcsOf("input", inputs), ...arcsOf("output", outputs)] : [];
  });
  return { places, arcs, canReturn, restarts };
}

const routeFinder = {
  /** By probe, for the document as JSON. */
  routes(json: string): Map<Id, RouteView> {
    const { net } = flatten(JSON.parse(json));
    return new Map(net.probes.map((probe) => [probe.element, viewOf(net, probe)]));
  },
};

export type RouteFinder = typeof routeFinder;

expose(routeFinder);
