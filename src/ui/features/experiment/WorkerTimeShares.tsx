import { Fragment, type ReactElement } from "react";
import type { RunReport } from "../../../experiment/results/results.ts";
import { ProcessorLabel } from "../../shared/widgets/ProcessorLabel.tsx";
import { ACTIVITIES } from "../live/activities.ts";

/** The mean over the workers. */
export function ShareBar({ shares }: Pick<RunReport, "shares">): ReactElement {
  const parts = ACTIVITIES.map(({ name, colour, of }) => ({
    name,
    colour,
    percent: (100 * shares.reduce((sum, share) => sum + of(share), 0)) / shares.length,
  }));
  const label = parts.map(({ name, percent }) => `${Math.round(percent)}% ${name}`).join(", ");
  return (
    <div className="share-bar" role="img" aria-label={label} title={label}>
      {parts.map(({ name, colour, percent }) => (
        <i key={name} style={{ flexGrow: percent, background: `var(${colour})` }} />
      ))}
    </div>
  );
}

interface Props extends Pick<RunReport, "shares"> {
  /** By worker. Default: numbered from 1. */
  readonly processors: readonly (readonly number[])[] | undefined;
}

/** How each worker has spent its time. The timeline of a split run stands in for the bars. */
export function WorkerTimeShares({ shares, processors }: Props): ReactElement {
  return (
    <table className="shares" aria-label="Workers">
      <thead>
        <tr>
          <th scope="col">
            <span className="visually-hidden">Processor</span>
          </th>
          {["working", "messaging", "waiting"].map((name) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {[...shares.entries()].map(([worker, share]) => (
          <Fragment key={worker}>
            <tr>
              <th scope="row">
                <ProcessorLabel numbers={processors?.[worker] ?? [worker + 1]} />
              </th>
              <td>{Math.round(100 * share.working)}%</td>
              <td>{Math.round(100 * share.messaging)}%</td>
              <td>{Math.round(100 * share.waiting)}%</td>
            </tr>
            {!processors && (
              <tr>
                <td colSpan={4}>
                  <ShareBar shares={[share]} />
                </td>
              </tr>
            )}
          </Fragment>
        ))}
      </tbody>
    </table>
  );
}
