import { Fragment, type ReactElement } from "react";
import type { RunReport } from "../../../experiment/results/results.ts";

const ACTIVITIES = ["working", "waiting", "messaging"] as const;

/** The mean over the workers. */
export function ShareBar({ shares }: Pick<RunReport, "shares">): ReactElement {
  const parts = ACTIVITIES.map((activity) => ({
    activity,
    percent: (100 * shares.reduce((sum, share) => sum + share[activity], 0)) / shares.length,
  }));
  const label = parts
    .map(({ activity, percent }) => `${Math.round(percent)}% ${activity}`)
    .join(", ");
  return (
    <div className="share-bar" role="img" aria-label={label} title={label}>
      {parts.map(({ activity, percent }) => (
        <i key={activity} className={activity} style={{ flexGrow: percent }} />
      ))}
    </div>
  );
}

export function ShareLegend(): ReactElement[] {
  return ACTIVITIES.map((activity) => (
    <span key={activity} className="share-key">
      <i className={activity} /> {activity}
    </span>
  ));
}

/** How each worker has spent its time. */
export function WorkerTimeShares({ shares }: Pick<RunReport, "shares">): ReactElement {
  const workers = shares.map((share, at) => ({ ...share, number: at + 1 }));
  return (
    <table className="shares" aria-label="Workers">
      <thead>
        <tr>
          <th scope="col">
            <span className="visually-hidden">Worker</span>
          </th>
          {ShareLegend().map((key) => (
            <th key={key.key} scope="col">
              {key}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {workers.map((worker) => (
          <Fragment key={worker.number}>
            <tr>
              <th scope="row">Worker {worker.number}</th>
              {ACTIVITIES.map((activity) => (
                <td key={activity}>{Math.round(100 * worker[activity])}%</td>
              ))}
            </tr>
            <tr>
              <td colSpan={1 + ACTIVITIES.length}>
                <ShareBar shares={[worker]} />
              </td>
            </tr>
          </Fragment>
        ))}
      </tbody>
    </table>
  );
}
