import { expect, test } from "vitest";
import { lanes } from "../../examples/lanes.ts";
import { mesh } from "../../examples/mesh.ts";
import { webShop } from "../../examples/web-shop.ts";
import { Draft } from "../../model/draft.ts";
import { reclustered } from "../../model/edits/clusters.ts";
import { deterministicLaw, exponentialLaw } from "../../model/laws/index.ts";
import { forEachCrossing } from "../../parallel/clustering/traffic.ts";
import { reusedThreads } from "../../testing/host.ts";
import { immediate, modelOf, place, race, threePhase, transition } from "../../testing/net.ts";
import { shuffled } from "../../testing/shuffle.ts";
import { compareProtocols } from "../compare-protocols.ts";
import { simulate } from "../run.ts";
import { overridden } from "../settings/settings.ts";
import { DesignPoint } from "./design-point.ts";
import { proposeClusters } from "./propose-clusters.ts";

const host = reusedThreads();

function clustered(model, processors) {
  const draft = new Draft(model);
  draft.apply(reclustered(draft, proposeClusters(model, processors).lps));
  return draft.toModel();
}

function cutOf(model, workers) {
  const { compiled, placement } = new DesignPoint(
    model,
    0,
    new Map(),
    overridden({}, { protocol: "window" }),
    () => workers,
  );
  const { workerOfRegion } = placement.mapping;
  let arcs = 0;
  forEachCrossing(compiled, (from, to) => {
    arcs += Number(workerOfRegion[from] !== workerOfRegion[to]);
  });
  const sizes = Array.from(
    { length: workers },
    (_, worker) => workerOfRegion.filter((each) => each === worker).length,
  );
  return { arcs, imbalance: (Math.max(...sizes) * workers) / workerOfRegion.length };
}

test.each([2, 4])(
  "a shuffled mesh without LPs is cut for %d processors nearly as well as by hand",
  (processors) => {
    // Halves or quarters of a 16 by 16 torus: four arcs join each pair of neighbours.
    const byHand = 4 * 16 * processors;
    const { arcs, imbalance } = cutOf(
      clustered(shuffled(mesh({ size: 256 })), processors),
      processors,
    );
    expect(arcs).toBeLessThanOrEqual(1.25 * byHand);
    expect(imbalance).toBeLessThan(1.03);
  },
);

function meshOn(size, processorOf) {
  const draft = new Draft(mesh({ size }));
  draft.apply({ put: draft.all("lp").map((lp, at) => ({ ...lp, processor: processorOf(at) })) });
  return draft.toModel();
}

test("the cut favours arcs with lookahead", () => {
  const stage = (n) => [
    place(`p${n}`, 1),
    ...transition(
      `t${n}`,
      n % 10 === 3 ? threePhase(deterministicLaw(1), "inf") : race(exponentialLaw(1)),
      `p${n} -> p${(n + 1) % 20}`,
    ),
  ];
  const { lps } = proposeClusters(modelOf(...Array.from({ length: 20 }, (_, n) => stage(n))), 2);
  const processorOf = (name) => lps.find(({ members }) => members.includes(name)).processor;
  expect(
    Array.from({ length: 20 }, (_, n) => n).filter(
      (n) => processorOf(`t${n}`) !== processorOf(`p${(n + 1) % 20}`),
    ),
  ).toEqual([3, 13]);
});

test("the merging rules give their reasons, and a distributor's lanes go apart", () => {
  const loops = Array.from({ length: 8 }, (_, n) => [
    place(`a${n}`, 1),
    place(`b${n}`),
    ...transition(`go${n}`, race(exponentialLaw(1)), `a${n} -> b${n}`),
    ...transition(`back${n}`, race(exponentialLaw(1)), `b${n} -> a${n}`),
  ]);
  expect(proposeClusters(modelOf(...loops), 2).lps[0].reason).toMatch(
    /keeps together mutually exclusive transitions/,
  );
  const choices = Array.from({ length: 8 }, (_, n) => [
    place(`in${n}`),
    ...transition(`come${n}`, race(exponentialLaw(0.1)), `-> in${n}`),
    ...["l", "r"].flatMap((side) => [
      place(side + n),
      ...transition(`to ${side}${n}`, immediate, `in${n} -> ${side}${n}`),
      ...transition(`end ${side}${n}`, race(exponentialLaw(1)), `${side}${n} ->`),
    ]),
  ]);
  expect(proposeClusters(modelOf(...choices), 2).lps[0].reason).toMatch(
    /the branches of a choice .* and a lane/,
  );
  const { lps, speedUp } = proposeClusters(lanes({ size: 6, length: 20 }), 2);
  for (let lane = 1; lane <= 6; lane++)
    expect(
      new Set(
        lps
          .filter(({ members }) => members.some((name) => name.startsWith(`q${lane}_`)))
          .map(({ processor }) => processor),
      ).size,
    ).toBe(1);
  expect(speedUp).toBeGreaterThan(1.3);
  expect(proposeClusters(webShop(), 2).speedUp).toBeLessThan(1);
});

test("a pinned LP stays as it is, and the rest evens out around it", () => {
  const model = meshOn(16, () => 2);
  const pinned = {
    ...model,
    elements: model.elements.map((each) => (each.name === "n7" ? { ...each, pinned: true } : each)),
  };
  const result = clustered(pinned, 2);
  expect(result.elements).toContain(pinned.elements.find(({ name }) => name === "n7"));
  expect(cutOf(result, 2).imbalance).toBeLessThan(1.05);
});

test("LPs move when the load is uneven, unless they are pinned, and the bits stay", async () => {
  const lopsided = meshOn(64, (index) => (index < 56 ? 1 : 2));
  const pinned = {
    ...lopsided,
    elements: lopsided.elements.map((each) =>
      each.type === "lp" ? { ...each, pinned: true } : each,
    ),
  };
  const [moving, fixed] = [
    await simulate(lopsided, host, { until: 1e5 }),
    await simulate(pinned, host, { until: 1e5 }),
  ];
  expect([moving.run.migrations, fixed.run.migrations]).toEqual([24, 0]);
  expect({ ...moving, run: 0 }).toEqual({ ...fixed, run: 0 });
});

test("a comparison runs every protocol that applies, and says why another does not", async () => {
  const timings = [];
  await compareProtocols(
    mesh({ size: 64 }),
    host,
    ["window", "time-step"].map((protocol) => ({ protocol, workers: 2 })),
    (timing) => timings.push(timing),
  );
  expect(timings).toMatchObject([
    { protocol: "serial", speedUp: 1 },
    { protocol: "window", run: { workers: 2 } },
    {
      protocol: "time-step",
      refusal:
        "The time-step protocol cannot run: the delay of n1.compute is not one of a few fixed values.",
    },
  ]);
  expect(timings[1].sameBits).not.toBe(false);
});
