import Konva from "konva";
import { elementsOf, type Model } from "../../model/types.ts";

const FRAMES = 4;

/** The milliseconds per frame of panning a net that is drawn as one Konva node for each element. */
export async function panKonvaBaseline(model: Model): Promise<number> {
  const container = document.body.appendChild(document.createElement("div"));
  const stage = new Konva.Stage({ container, width: 968, height: 676 });
  const layer = new Konva.Layer();
  const nodes = new Map(
    [...elementsOf(model, "place"), ...elementsOf(model, "transition")].map((node) => [
      node.id,
      node,
    ]),
  );
  let extent = 1;
  for (const { type, x, y } of nodes.values()) {
    const ink = { x, y, stroke: "black", fill: "white" };
    layer.add(
      type === "place"
        ? new Konva.Circle({ ...ink, radius: 18 })
        : new Konva.Rect({ ...ink, width: 16, height: 36 }),
    );
    extent = Math.max(extent, x, y);
  }
  for (const arc of elementsOf(model, "arc")) {
    const points = [arc.place, arc.transition].flatMap((end) => [
      nodes.get(end)?.x ?? 0,
      nodes.get(end)?.y ?? 0,
    ]);
    layer.add(new Konva.Arrow({ points, stroke: "black", fill: "black" }));
  }
  stage.add(layer).scale({ x: 676 / extent, y: 676 / extent });
  const frame = (): Promise<number> => new Promise(requestAnimationFrame);
  await frame();
  const start = performance.now();
  for (let count = 0; count < FRAMES; count++) {
    stage.x(stage.x() + 10).draw();
    await frame();
  }
  const each = (performance.now() - start) / FRAMES;
  stage.destroy();
  return each;
}
