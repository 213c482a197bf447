import { useMemo } from "react";
import type { Id } from "../../../model/types.ts";
import { documentJson, useDraft } from "../../shared/state/document.ts";
import {
  useWorkerRequest,
  type WorkerRequest,
  type WorkerResponse,
} from "../../shared/workers/useWorkerRequest.ts";
import type { RouteFinder, RouteView } from "./routes.worker.ts";

const start = (): Worker =>
  new Worker(new URL("./routes.worker.ts", import.meta.url), { type: "module" });

/** The routes of the open document's probes. Those from before an edit stay until the new ones have come. */
export function useRoutes(): WorkerResponse<Map<Id, RouteView>> {
  const json = useDraft().all("probe").length > 0 ? documentJson() : undefined;
  const request = useMemo(
    (): WorkerRequest<RouteFinder, Map<Id, RouteView>> | undefined =>
      json === undefined ? undefined : (finder) => finder.routes(json),
    [json],
  );
  return useWorkerRequest(start, request);
}
