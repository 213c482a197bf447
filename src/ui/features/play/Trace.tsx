import { ChevronDown, ChevronUp, Download, FolderOpen } from "lucide-react";
import { type ReactElement, useEffect, useRef, useState } from "react";
import { MOST_EXPORTED, type TraceLine } from "../../../game/controller.ts";
import { download, fileNameFor } from "../../shared/files/download.ts";
import { IconButton } from "../../shared/widgets/Button.tsx";
import { notify } from "../../shared/widgets/notices.ts";
import { clockText } from "./clockText.ts";
import { NodeName } from "./NodeName.tsx";
import { seek } from "./playback.ts";
import { callGameWorker, playTrace } from "./session.ts";
import { useGame, useGameSettings } from "./store.ts";

const PAGE = 50;

async function exportTrace(): Promise<void> {
  if ((useGame.getState().gameFrame?.furthestEvent ?? 0) > MOST_EXPORTED)
    notify({
      tone: "warning",
      message: `The file holds the last ${MOST_EXPORTED.toLocaleString("en")} events.`,
    });
  const csv = await callGameWorker((api) => api.traceCsv());
  if (csv) download(fileNameFor(" trace.csv"), csv);
}

/** The input is made for the occasion, so that the page's own one for models stays the only one. */
function chooseTrace(): void {
  const input = Object.assign(document.createElement("input"), { type: "file", accept: ".csv" });
  input.addEventListener("change", () => input.files?.[0] && void playTrace(input.files[0]));
  input.click();
}

interface Props {
  readonly event: number;
  readonly extent: number;
}

/** A page of the game's events, which follows the present one until another is asked for. */
export function Trace({ event, extent }: Props): ReactElement {
  const branch = useGame((state) => state.branch);
  const isTimed = useGameSettings((settings) => settings.kind === "timed");
  const [turned, setTurned] = useState({ event, pages: 0 });
  const [lines, setLines] = useState<readonly TraceLine[]>([]);
  const scroller = useRef<HTMLDivElement>(null);
  const pages = turned.event === event ? turned.pages : 0;
  const first = Math.max(1, 10 * Math.floor(event / 10) - 29 + PAGE * pages);
  const last = Math.min(extent, first + PAGE - 1);
  // biome-ignore lint/correctness/useExhaustiveDependencies: another branch has other events
  useEffect(
    () =>
      void callGameWorker((api) => api.trace(first, last)).then(
        (found) => found && setLines(found),
      ),
    [first, last, branch],
  );
  // biome-ignore lint/correctness/useExhaustiveDependencies: it follows what is rendered
  useEffect(() => {
    const [box, row] = [
      scroller.current,
      scroller.current?.querySelector<HTMLElement>("[aria-current]"),
    ];
    if (box && row)
      box.scrollTop = Math.min(
        Math.max(box.scrollTop, row.offsetTop + 2 * row.offsetHeight - box.clientHeight),
        row.offsetTop,
      );
  }, [event, lines]);
  return (
    <section className="play-column" aria-label="Trace">
      <header>
        <h3>Trace</h3>
        <IconButton
          label="Earlier events"
          icon={ChevronUp}
          disabled={first === 1}
          onClick={() => setTurned({ event, pages: pages - 1 })}
        />
        <IconButton
          label="Later events"
          icon={ChevronDown}
          disabled={last >= extent}
          onClick={() => setTurned({ event, pages: pages + 1 })}
        />
        <IconButton label="Open a trace and play it" icon={FolderOpen} onClick={chooseTrace} />
        <IconButton
          label="Export the trace as CSV"
          icon={Download}
          disabled={extent === 0}
          onClick={exportTrace}
        />
      </header>
      <div ref={scroller} className="play-scroller">
        {extent === 0 && (
          <p className="remark">What happens is listed here. Click a line to go back to it.</p>
        )}
        <table className="play-table" aria-label="Trace">
          <tbody>
            {lines.map((line, at) => (
              <tr
                key={at}
                aria-current={line.event === event || undefined}
                className={line.event > event ? "future" : undefined}
              >
                <td className="number">{line.event.toLocaleString("en")}</td>
                {isTimed && <td className="number">{clockText(line.time)}</td>}
                <td className="wide">
                  <button type="button" onClick={() => seek(line.event)}>
                    <NodeName node={line.node} detail={line.detail} />{" "}
                    <span className="event-action">{line.action}</span>
                    {line.forced && isTimed && <span className="flag">forced</span>}
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
