import type { ElkNode } from "elkjs/lib/elk-api";
import { Maximize } from "lucide-react";
import { type ReactElement, useCallback, useEffect, useId, useState } from "react";
import type { SmallGraph } from "../../../analysis/space/behaviour.ts";
import { textWidth } from "../../../drawing/scene/captions.ts";
import { markingText } from "../../../exact/sentences.ts";
import { messageOf } from "../../../model/problem.ts";
import { IconButton } from "../../shared/widgets/Button.tsx";
import { HighlightButton } from "./controls.tsx";

const FONT_SIZE = 11;
const NODE_HEIGHT = 24;
const WIDEST = 220;
/** In a larger graph the markings are numbered, so that more of it shows. */
const MOST_SPELT_OUT = 12;
const OPTIONS = {
  "elk.layered.nodePlacement.strategy": "NETWORK_SIMPLEX",
  "elk.spacing.edgeNode": "6",
  "elk.algorithm": "layered",
  "elk.direction": "RIGHT",
  // The markings are in breadth-first order, so this puts the initial one first.
  "elk.layered.cycleBreaking.strategy": "MODEL_ORDER",
  "elk.edgeRouting": "POLYLINE",
  "elk.layered.spacing.nodeNodeBetweenLayers": "14",
  "elk.spacing.nodeNode": "14",
  "elk.spacing.edgeEdge": "6",
};

function labelOf(markings: SmallGraph["markings"], at: number): string {
  return markings.length > MOST_SPELT_OUT ? `M${at}` : markingText(markings[at]);
}

function centre(node: HTMLElement | null): void {
  node?.scrollIntoView({ block: "center", inline: "nearest" });
}

function toLayOut({ markings, edges }: SmallGraph): ElkNode {
  const firings = new Map<string, string[]>();
  for (const { from, to, firing } of edges)
    firings.set(`${from} ${to}`, [...(firings.get(`${from} ${to}`) ?? []), firing.name]);
  return {
    id: "graph",
    layoutOptions: OPTIONS,
    children: markings.map((_, at) => ({
      id: String(at),
      width: Math.min(WIDEST, textWidth(labelOf(markings, at), FONT_SIZE) + 22),
      height: NODE_HEIGHT,
    })),
    edges: [...firings].map(([id, names]) => {
      const [from, to] = id.split(" ");
      const text = names.join(", ");
      return {
        id,
        sources: [from],
        targets: [to],
        labels: [{ text, width: textWidth(text, FONT_SIZE), height: FONT_SIZE }],
      };
    }),
  };
}

function useLaidOut(graph: SmallGraph): ElkNode | string {
  const [laidOut, setLaidOut] = useState<ElkNode | string>("Laying out the graph…");
  useEffect(() => {
    const worker = new Worker(new URL("elkjs/lib/elk-worker.min.js", import.meta.url), {
      type: "module",
    });
    import("elkjs/lib/elk-api")
      .then(({ default: Elk }) => new Elk({ workerFactory: () => worker }).layout(toLayOut(graph)))
      .then(setLaidOut, (error) => setLaidOut(`The graph was not laid out. ${messageOf(error)}`))
      .finally(() => worker.terminate());
    return () => worker.terminate();
  }, [graph]);
  return laidOut;
}

/** Choosing a marking shows it on the net. */
export function MarkingGraph({ graph }: { readonly graph: SmallGraph }): ReactElement {
  const laidOut = useLaidOut(graph);
  const arrow = useId();
  const [room, setRoom] = useState({ width: 0, height: 0 });
  const [isFitted, setIsFitted] = useState(true);
  const measure = useCallback((pane: HTMLElement | null) => {
    if (!pane) return undefined;
    const observer = new ResizeObserver(() =>
      setRoom({ width: pane.offsetWidth, height: pane.offsetHeight }),
    );
    observer.observe(pane);
    return () => observer.disconnect();
  }, []);
  if (typeof laidOut === "string") return <p className="remark padded">{laidOut}</p>;
  const { width = 1, height = 1, children = [], edges = [] } = laidOut;
  const left = new Set(graph.edges.map(({ from }) => from));
  const zoom = isFitted
    ? Math.min(1.25, (room.width - 24) / width, (room.height - 12) / height)
    : 1;
  return (
    <div className="marking-pane">
      <IconButton
        label="Fit the graph"
        icon={Maximize}
        aria-pressed={isFitted}
        onClick={() => setIsFitted(!isFitted)}
      />
      <div className="marking-graph" ref={measure}>
        <figure
          aria-label="Reachability graph"
          style={{ width, height, zoom: Math.max(0.05, zoom), fontSize: FONT_SIZE }}
        >
          <svg width={width} height={height} aria-hidden="true">
            <marker
              id={arrow}
              viewBox="0 0 8 8"
              refX="8"
              refY="4"
              markerWidth="7"
              markerHeight="7"
              orient="auto"
            >
              <path d="M0 1 8 4 0 7z" />
            </marker>
            {edges.map(({ id, sections: [route] = [], labels: [label] = [] }) => (
              <g key={id}>
                <polyline
                  markerEnd={`url(#${arrow})`}
                  points={[route.startPoint, ...(route.bendPoints ?? []), route.endPoint]
                    .map(({ x, y }) => `${x},${y}`)
                    .join(" ")}
                />
                <text x={label.x} y={(label.y ?? 0) + FONT_SIZE - 2}>
                  {label.text}
                </text>
              </g>
            ))}
          </svg>
          {children.map(({ id, x, y, width: own }, at) => {
            const marking = graph.markings[at];
            const text = markingText(marking);
            const kind = at === 0 ? "initial" : "";
            return (
              <div
                key={id}
                title={text}
                ref={at === 0 ? centre : undefined}
                className={left.has(at) ? kind : `${kind} dead`}
                style={{ left: x, top: y, width: own, height: NODE_HEIGHT }}
              >
                <HighlightButton
                  id={`marking ${id}`}
                  highlight={() => ({ caption: text, marks: [], marking })}
                >
                  {labelOf(graph.markings, at)}
                </HighlightButton>
              </div>
            );
          })}
        </figure>
      </div>
    </div>
  );
}
