import type { ReactElement } from "react";
import type { RunReport } from "../../experiment/results.ts";

const ACTIVITIES = ["working", "waiting", "messaging"] as const;

/** How each worker has spent its time. */
export function WorkerShares({ shares }: Pick<RunReport, "shares">): ReactElement {
  const workers = shares.map((share, at) => ({ ...share, number: at + 1 }));
  return (
    <table className="shares" aria-label="Workers">
      <thead>
        <tr>
          <th scope="col">
            <span className="visually-hidden">Worker</span>
          </th>
          {ACTIVITIES.map((activity) => (
            <th key={activity} scope="col">
              <i className={activity} /> {activity}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {workers.map((worker) => (
          <tr key={worker.number}>
            <th scope="row">
              Worker {worker.number}
              <div className="share-bar" aria-hidden>
                {ACTIVITIES.map((activity) => (
                  <i
                    key={activity}
                    className={activity}
                    style={{ flexGrow: 100 * worker[activity] }}
                  />
                ))}
              </div>
            </th>
            {ACTIVITIES.map((activity) => (
              <td key={activity}>{Math.round(100 * worker[activity])}%</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
