import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "zod";
import { flatten } from "../model/flatten.ts";
import { exponentialLaw } from "../model/laws/index.ts";
import { elementsOf } from "../model/types.ts";
import { CORPUS, corpusPath } from "../testing/corpus.ts";
import { exp, rated } from "../testing/exact.ts";
import { readFixture } from "../testing/fixtures.ts";
import { immediate, modelOf, place, station, transition } from "../testing/net.ts";
import { randomNet } from "../testing/random-net.ts";
import { solved } from "../testing/solved.ts";
import { fileSchema } from "./native/schema.ts";
import { readModel } from "./read.ts";
import { writerFor } from "./write.ts";

const write = (model, extension) => writerFor(extension)?.write(model).text ?? "";
const read = (text) => readModel(Buffer.from(text));
const IDENTITY = new Set(["id", "path", "element"]);

/** The flat net, without what only identifies its parts. */
function meaningOf(model) {
  const { places, transitions, queues } = flatten(model).net;
  return JSON.parse(
    JSON.stringify({ places, transitions, queues }, (key, value) =>
      IDENTITY.has(key) ? undefined : value,
    ),
  );
}

function loop(place, transition) {
  const at = { x: 0, y: 0 };
  return {
    name: "Loop",
    description: "",
    elements: [
      { type: "place", id: "p", name: "P", ...at, tokens: [{ initial: "3" }], ...place },
      {
        type: "transition",
        id: "t",
        name: "T",
        ...at,
        timing: { kind: "immediate" },
        ...transition,
      },
      ...["input", "output"].map((kind) => ({
        type: "arc",
        id: kind,
        kind,
        place: "p",
        transition: "t",
      })),
    ],
  };
}

const timed = (rate) => ({ timing: { kind: "race", delay: exponentialLaw(rate) } });

test.each([".petri.json", ".pnml"])("any net comes back whole from %s", (extension) => {
  const name = fc.oneof(fc.string({ unit: "binary" }), fc.constant('<a b="&">]]>\uFFFF\u0085'));
  fc.assert(
    fc.property(randomNet, name, (net, name) => {
      const model = JSON.parse(JSON.stringify({ ...net, name }));
      expect(read(write(model, extension)).model).toEqual(model);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("an edit to the standard part of our PNML wins over our own block", () => {
  const { model, problems } = read(
    write(loop({}, timed(2)), ".pnml").replace("<text>3<", "<text>5<"),
  );
  expect(elementsOf(model, "place")[0].tokens).toEqual([{ initial: "5" }]);
  expect(problems[0].message).toMatch(/another tool/);
});

test.each(["1e-9", "#P / 2 + -1 * #P ^ 2", "if(#P > 1 && !(#P == 2), min(#P, 4), 0.5)"])(
  "the rate %s comes back from GreatSPN",
  (rate) => {
    const model = loop({}, { ...timed(rate), guard: "#P / 2 > 1" });
    expect(meaningOf(read(write(model, ".PNPRO")).model)).toEqual(meaningOf(model));
  },
);

test("a queueing place comes back from QPME, and GreatSPN refuses it", () => {
  const model = loop(
    { queueing: { queue: { discipline: "PS", servers: "2" }, service: exponentialLaw(4) } },
    {},
  );
  expect(meaningOf(read(write(model, ".QPE")).model)).toMatchObject({
    places: [{ holdings: [{ initial: 3, service: { kind: "exponential", args: [4] } }] }],
    queues: [{ discipline: "PS", servers: 2 }],
  });
  expect(() => write(model, ".pnpro")).toThrow("GreatSPN cannot hold queues: P.");
  expect(() => write(loop({}, timed(1)), ".qpe")).toThrow("QPME cannot hold timed transitions: T.");
});

test
  .skipIf(!CORPUS)
  .each([
    "greatspn/FlexibleManufacturingSystem.PNPRO",
    "greatspn/ReaderWriter.PNPRO",
    "greatspn/MRNPs.PNPRO",
    "qpme/pepsy-bcmp2.qpe",
    "qpme/SPECjms2007Model.qpe",
  ])("%s is the same net after being written again", (file) => {
  const { model } = readModel(readFileSync(corpusPath(file)));
  expect(meaningOf(read(write(model, file)).model)).toEqual(meaningOf(model));
});

test("queues of one name are told apart for QPME", () => {
  const model = modelOf(
    { type: "queue", id: "q", name: "CPU", discipline: "PS" },
    station("CPU", { discipline: "FCFS" }, exp(1)),
    station("Other", { shared: "q" }, exp(1)),
  );
  const names = elementsOf(read(write(model, ".qpe")).model, "queue").map(({ name }) => name);
  expect(names.sort()).toEqual(["CPU", "CPU_"]);
});

test("QPME gets the probes, and the experiments that it can run", () => {
  const experiment = (name, settings) => ({ type: "experiment", id: name, name, ...settings });
  const kept = [
    { until: 500, warmup: 20, confidence: 0.9 },
    { until: 900, warmup: 0, precision: 0.02 },
    { until: 900, warmup: 0, absolutePrecision: 3 },
  ];
  const ends = { from: { place: "p", on: "entry" }, to: { place: "p", on: "exit" } };
  const model = modelOf(
    loop({ queueing: { queue: { discipline: "PS" }, service: exp(1) } }, {}).elements,
    { type: "probe", id: "stay", name: "stay", ...ends },
    kept.map((settings, at) => experiment(`E${at}`, settings)),
    experiment("Seeded", { until: 50, seed: 3 }),
    experiment("Endless", {}),
  );
  const { text, problems } = writerFor(".qpe").write(model);
  const back = read(text).model;
  expect(elementsOf(back, "experiment").map(({ type, id, name, ...rest }) => rest)).toEqual([
    ...kept,
    { until: 50, warmup: 5 },
  ]);
  expect(flatten(back).net.probes).toMatchObject([
    { name: "stay", from: { place: 0, on: "entry" }, to: { place: 0, on: "exit" }, colours: [0] },
  ]);
  expect(problems.map(({ message }) => message)).toEqual([
    "QPME asks the precision of the times in queues and probes alone: E1 and E2.",
    "An automatic warm-up becomes a tenth of the run: Seeded.",
    "Seeds, sweeps, targets and levels are left out: Seeded.",
    "Experiments are left out unless they use batch means and have a length: Endless.",
  ]);
});

test.skipIf(!CORPUS)(
  "a written .qpe has every attribute that QPME always gives such an element",
  () => {
    const attributesByKind = (text) => {
      const kinds = new Map();
      for (const [, name, rest] of text.matchAll(/<([\w-]+) ([^>]*)>/g)) {
        const kind = /xsi:type="(.*?)"/.exec(rest)?.[1] ?? name;
        const keys = Array.from(rest.matchAll(/([\w-]+)="/g), ([, key]) => key);
        kinds.set(kind, kinds.get(kind)?.filter((key) => keys.includes(key)) ?? keys);
      }
      return kinds;
    };
    const originals = ["ispass03", "pepsy-bcmp2", "SPECjms2007Model"].map((name) =>
      readFileSync(corpusPath(`qpme/${name}.qpe`), "utf8"),
    );
    const wanted = attributesByKind(originals.join(""));
    for (const [kind, keys] of attributesByKind(write(read(originals[0]).model, ".qpe")))
      expect([...keys, "xsi"], kind).toEqual(expect.arrayContaining(wanted.get(kind) ?? keys));
  },
);

const RATE = fc.integer({ min: 1, max: 40 }).map((tenths) => tenths / 10);
const STAGES = fc.array(fc.tuple(RATE, fc.constantFrom("1", "2", "inf"), fc.nat(3), RATE), {
  minLength: 2,
  maxLength: 4,
});

/** A closed net in which each stage is left for the next, or for one that is picked at random. */
function network(stages, stage) {
  return modelOf(
    stages.flatMap(([rate, servers, jump, weight], at) => [
      ...stage(at, rate, servers),
      ...transition(`on${at}`, immediate, `done${at} -> ${stage.entry}${(at + 1) % stages.length}`),
      ...transition(`off${at}`, immediate, `done${at} -> ${stage.entry}${jump % stages.length}`, {
        weight: String(weight),
      }),
    ]),
  );
}

const STAGE_FOR = {
  ".PNPRO": Object.assign(
    (at, rate, servers) => [
      place(`wait${at}`, at === 0 ? 3 : 0),
      place(`done${at}`),
      ...transition(
        `serve${at}`,
        rated(servers === "1" ? `${rate} / (1 + #wait${at})` : rate, servers),
        `wait${at} -> done${at}`,
      ),
    ],
    { entry: "wait" },
  ),
  ".qpe": Object.assign(
    (at, rate, servers) => [
      station(
        `done${at}`,
        servers === "inf" ? { discipline: "IS" } : { discipline: "PS", servers },
        exp(rate),
        {
          tokens: [{ initial: at === 0 ? "3" : "0" }],
        },
      ),
    ],
    { entry: "done" },
  ),
};

test.each(Object.entries(STAGE_FOR))(
  "a random net keeps its results through %s",
  (extension, stage) => {
    const means = ({ places, transitions }) =>
      [...places.map((row) => row.meanTokens), ...transitions.map((row) => row.throughput)].map(
        ({ mean }) => mean,
      );
    fc.assert(
      fc.property(STAGES, (stages) => {
        const model = network(stages, stage);
        const before = means(solved(model)).map((mean) => expect.closeTo(mean, 9));
        expect(means(solved(read(write(model, extension)).model))).toEqual(before);
      }),
      { seed: 1, numRuns: 40 },
    );
  },
);

test("a random net keeps its results through .net and .def", () => {
  const means = (model) => solved(model).places.map((row) => row.meanTokens.mean);
  const stage = (at, rate, servers) => [
    place(`wait${at}`, at === 0 ? 3 : 0),
    place(`done${at}`),
    ...transition(`serve${at}`, rated(rate, servers), `wait${at} -> done${at}`),
  ];
  fc.assert(
    fc.property(STAGES, (stages) => {
      const model = network(stages, Object.assign(stage, { entry: "wait" }));
      const { text, companion } = writerFor(".net").write(model);
      const again = readFixture("m.net", text, { companion: () => Buffer.from(companion.text) });
      expect(means(again.model)).toEqual(means(model).map((mean) => expect.closeTo(mean, 9)));
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("GreatSPN gets no negative position, none of its own words, and no whole base for a negative power", () => {
  const text = write(
    loop({ name: "E", x: -300 }, { ...timed("2 ^ -#E"), name: "Uniform" }),
    ".PNPRO",
  );
  expect(text).not.toMatch(/ [xy]="-|name="(E|Uniform)"/);
  expect(text).toContain("Pow[2.0,");
});

test("QPME gets no apostrophe, and PNML no exponent and no inhibitor arc without a warning", () => {
  const queueing = { queue: { discipline: "IS" }, service: exp(1) };
  expect(write(loop({ name: "Bob's", queueing }, {}), ".qpe")).not.toMatch(/Bob('|&apos;|&#39;)s/);
  expect(write(loop({ x: 1e-7 }, timed(1)), ".pnml")).not.toMatch(/<position [^>]*e-/);
  const { model } = read(
    readFileSync(new URL("../cli/fixtures/inhibitor.petri.json", import.meta.url)),
  );
  expect(writerFor(".pnml").write(model).problems).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining("have no inhibitor arcs") }),
  );
});

test("GreatSPN gets the drawing, and what a format lacks of it is reported", () => {
  const drawing = ({ elements }) =>
    elements
      .filter(({ type }) => ["place", "transition", "arc"].includes(type))
      .map(({ name, x, y, label, rotation, bends }) => ({ name, x, y, label, rotation, bends }));
  const { model } = readFixture("cafe.PNPRO");
  expect(drawing(read(write(model, ".PNPRO")).model)).toEqual(
    expect.arrayContaining(drawing(model)),
  );
  const queueing = { queue: { discipline: "IS" }, service: exp(1) };
  const marked = loop({ stats: 4, label: { x: 1, y: 1 }, queueing }, { rotation: 90 });
  expect(
    writerFor(".qpe")
      .write(marked)
      .problems.map(({ message }) => message),
  ).toEqual([
    "Statistics levels are left out: P.",
    "Labels go back to their usual position: P.",
    "Transitions are set upright: T.",
    "Add a run configuration in QPME, as there is none: Loop.",
  ]);
});

test("the published JSON Schema is that of the reader", async () => {
  const schema = `${JSON.stringify(z.toJSONSchema(fileSchema, { reused: "ref" }), null, 2)}\n`;
  await expect(schema).toMatchFileSnapshot("../../public/petriloom.schema.json");
});
