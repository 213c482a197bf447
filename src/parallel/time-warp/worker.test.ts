import { expect, test } from "vitest";
import { pn1 } from "../../examples/ferscha.ts";
import { islands } from "../../examples/islands.ts";
import { DesignPoint } from "../../experiment/plan/design-point.ts";
import { planStudy, simulate } from "../../experiment/run.ts";
import { ProtocolStepper } from "../../game/protocol/protocol-stepper.ts";
import { deterministicLaw, exponentialLaw } from "../../model/laws/index.ts";
import { reusedThreads } from "../../testing/host.ts";
import { law, modelOf, place, race, transition } from "../../testing/net.ts";

const host = reusedThreads();

async function expectSerialBits(model, settings) {
  const serial = await simulate(model, host, { ...settings, protocol: "serial" });
  const split = await simulate(model, host, settings);
  expect({ ...split, run: 0 }).toEqual({ ...serial, run: 0 });
  return split.run;
}

test.each([1, 2, 3])(
  "PN1 under Ferscha's partition %d gives the serial run's bits",
  async (partition) => {
    for (const protocol of ["time-warp", "adaptive", "null-message", "window"])
      expect(await expectSerialBits(pn1(partition), { protocol, until: 500 })).toMatchObject({
        protocol,
        workers: 2,
      });
  },
);

test("as Ferscha observes, the second LP of partition 2 holds one token at most, and is rolled back least", () => {
  const [first, second, third] = [1, 2, 3].map((partition) => {
    const stepper = new ProtocolStepper(pn1(partition), "time-warp");
    let rollbacks = 0;
    for (let turn = 0; turn < 600; turn++) {
      stepper.step();
      rollbacks += stepper
        .frame()
        .windows.at(-1)
        .signals.filter(({ kind, from }) => kind === "rollback" && from === 1).length;
    }
    return rollbacks;
  });
  expect(second).toBeLessThan(Math.min(first, third));
});

test("a fault that only running ahead meets is rolled back, and a real one is named", async () => {
  const model = (rescue) =>
    modelOf(
      place("Slow", 1),
      place("Heat"),
      place("Cooled"),
      transition("spin", race(exponentialLaw(1000)), "Slow -> Slow"),
      transition("cool", race(deterministicLaw(rescue)), "-> Cooled"),
      transition("heat", race(law("uniform", { min: 1, max: 1.001 })), "!Cooled -> Heat"),
      transition("boil", race(exponentialLaw("100 - #Heat")), "Heat -> Heat"),
      { type: "lp", id: "1", name: "1", members: ["Slow", "spin", "cool"], processor: 1 },
      { type: "lp", id: "2", name: "2", members: ["Heat"], processor: 2 },
    );
  await expectSerialBits(model(99.5), { protocol: "time-warp", until: 120 });
  await expect(simulate(model(110), host, { protocol: "time-warp", until: 120 })).rejects.toThrow(
    /^At time 101\.\d+, transition boil has rate -1/,
  );
});

test("auto chooses Time Warp for a long run of loosely coupled exponential clusters", async () => {
  const model = islands({ size: 8, length: 24 });
  const { settings } = planStudy(model, { until: 1e7 });
  expect(new DesignPoint(model, 0, new Map(), settings, () => 2).placement.protocol).toBe(
    "time-warp",
  );
  await expectSerialBits(model, { until: 3000, workers: 2, protocol: "time-warp" });
});
