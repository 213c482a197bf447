import * as z from "zod";
import { LAWS } from "../../model/laws/index.ts";
import { ID_PATTERN } from "../../model/path.ts";
import type * as M from "../../model/types.ts";
import {
  ARC_KINDS,
  ARRAY_SHAPES,
  DEPARTURE_ORDERS,
  DIRECTIONS,
  DISCIPLINES,
  METHODS,
  PROTOCOLS,
  SPLITS,
  STATS_LEVELS,
  TRIGGERS,
} from "../../model/types.ts";
import { FORMAT, VERSIONS } from "./version.ts";

// Generating code for the checks would need a page's content security policy to allow eval.
z.config({ jitless: true });

/** A field that the document's type gains is a type error here until it is added. Its order is the file's. */
type Shape<T> = { readonly [K in keyof T]-?: z.ZodType<T[K]> };

function record<T>(shape: Shape<T>): z.ZodType<T> {
  return z.strictObject(shape) as z.ZodType<T>;
}

function variants<T>(key: string, options: readonly z.ZodType<T>[]): z.ZodType<T> {
  return z.discriminatedUnion(key, options as unknown as [z.ZodObject]) as z.ZodType<T>;
}

/** A tool that sorts the keys of a file must not turn a law's caption round. */
function inFieldOrder(law: M.Law): M.Law {
  const names = LAWS.get(law.kind)?.fields.map(({ name }) => name) ?? [];
  const args = Object.entries(law.args).sort(([a], [b]) => names.indexOf(a) - names.indexOf(b));
  return { ...law, args: Object.fromEntries(args) };
}

const id = z.string().regex(ID_PATTERN, "An id must not be empty, nor hold / or @");
const text = z.string();
const number = z.number();
const maybeText = text.optional();
const maybeNumber = number.optional();
const maybeId = id.optional();
const flag = z.boolean().optional();
const level = z.literal(STATS_LEVELS).optional();
const point = record<M.Point>({ x: number, y: number });
const drawn = { id, subnet: maybeId, layer: maybeId };
const node = { ...drawn, name: text, x: number, y: number, label: point.optional() };

const law = record<M.Law>({
  kind: text,
  args: z.record(text, z.union([text, z.array(text)])),
  shift: maybeText,
}).overwrite(inFieldOrder);
const queueSpec = { discipline: z.enum(DISCIPLINES), servers: maybeText, quantum: maybeText };
const queueUse = z.union([record<M.QueueSpec>(queueSpec), z.strictObject({ shared: id })]);

const place = record<M.Place>({
  type: z.literal("place"),
  ...node,
  domain: maybeId,
  marking: maybeText,
  tokens: z.array(
    record<M.Holding>({
      colour: maybeId,
      initial: text,
      capacity: maybeText,
      service: law.optional(),
      priority: maybeNumber,
      stats: level,
    }),
  ),
  capacity: maybeText,
  departure: z.enum(DEPARTURE_ORDERS).optional(),
  queueing: record<NonNullable<M.Place["queueing"]>>({
    queue: queueUse,
    service: law,
    stats: level,
  }).optional(),
  stats: level,
});

type TimingOf<Kind> = Extract<M.Timing, { kind: Kind }>;

const transition = record<M.Transition>({
  type: z.literal("transition"),
  ...node,
  rotation: maybeNumber,
  timing: variants<M.Timing>("kind", [
    record<TimingOf<"immediate">>({ kind: z.literal("immediate") }),
    record<TimingOf<"race">>({
      kind: z.literal("race"),
      delay: law,
      servers: maybeText,
      memory: z.enum(["enabling", "age"]).optional(),
    }),
    record<TimingOf<"three-phase">>({
      kind: z.literal("three-phase"),
      delay: law,
      servers: maybeText,
      queue: queueUse.optional(),
    }),
  ]),
  priority: maybeNumber,
  priorityFormula: maybeText,
  weight: maybeText,
  guard: maybeText,
  modes: z
    .array(
      record<M.Mode>({
        id,
        name: text,
        weight: maybeText,
        guard: maybeText,
        delay: law.optional(),
        priority: maybeNumber,
      }),
    )
    .optional(),
});

const connection = {
  kind: z.enum(ARC_KINDS),
  place: text,
  transition: text,
  terms: z.array(record<M.ArcTerm>({ mode: maybeId, colour: maybeId, count: text })).optional(),
  inscription: maybeText,
};

const instance = record<M.Instance>({
  type: z.literal("instance"),
  ...node,
  definition: id,
  overrides: z.array(z.strictObject({ name: text, value: text })).optional(),
  expanded: flag,
  array: record<M.ArraySpec>({
    shape: z.enum(ARRAY_SHAPES),
    columns: text,
    rows: maybeText,
    links: z.array(record<M.ArrayLink>({ ...connection, toward: z.enum(DIRECTIONS) })),
    lpPerCell: flag,
  }).optional(),
});

const probeEnd = record<M.ProbeEnd>({ place: text, on: z.enum(TRIGGERS) });

const experiment = record<M.Experiment>({
  type: z.literal("experiment"),
  id,
  name: text,
  method: z.enum(METHODS).optional(),
  until: number.positive().optional(),
  warmup: z.union([number.nonnegative(), z.literal("auto")]).optional(),
  precision: number.positive().optional(),
  absolutePrecision: number.positive().optional(),
  targets: z.array(text).optional(),
  replications: z.int().positive().optional(),
  condition: maybeText,
  stats: level,
  sweeps: z
    .array(record<M.Sweep>({ parameter: text, from: number, to: number, step: number }))
    .optional(),
  seed: z.int().nonnegative().optional(),
  confidence: number.gt(0).lt(1).optional(),
  workers: z.int().positive().optional(),
  protocol: z.enum(PROTOCOLS).optional(),
  split: z.enum(SPLITS).optional(),
});

/** What is wrong with settings that come from a program, if anything. */
export function settingsFault(settings: M.RunSettings): string | undefined {
  const { error } = experiment.safeParse({
    type: "experiment",
    id: "given",
    name: "",
    ...settings,
  });
  const [issue] = error?.issues ?? [];
  return issue && `${["Options", ...issue.path].join(".")}: ${issue.message}.`;
}

const BY_TYPE: { readonly [T in M.ElementType]: z.ZodType<M.ElementOf<T>> } = {
  place,
  transition,
  instance,
  experiment,
  arc: record<M.Arc>({
    type: z.literal("arc"),
    ...drawn,
    ...connection,
    bends: z.array(point).optional(),
    spline: flag,
    label: point.optional(),
  }),
  note: record<M.Note>({
    type: z.literal("note"),
    ...drawn,
    x: number,
    y: number,
    width: number,
    height: number,
    text,
  }),
  subnet: record<M.Subnet>({ type: z.literal("subnet"), id, name: text, ports: z.array(text) }),
  lp: record<M.LogicalProcess>({
    type: z.literal("lp"),
    id,
    name: text,
    processor: z.int().positive().optional(),
    pinned: z.boolean().optional(),
    reason: z.string().optional(),
    members: z.array(text),
  }),
  layer: record<M.Layer>({ type: z.literal("layer"), id, name: text, hidden: flag, locked: flag }),
  colour: record<M.Colour>({
    type: z.literal("colour"),
    id,
    name: text,
    tint: text.regex(/^#[\da-f]{6}$/i, "A tint is #rrggbb"),
  }),
  "colour-set": record<M.ColourSet>({
    type: z.literal("colour-set"),
    id,
    name: text,
    definition: text,
  }),
  variable: record<M.Variable>({ type: z.literal("variable"), id, name: text, domain: id }),
  parameter: record<M.Parameter>({
    type: z.literal("parameter"),
    id,
    subnet: maybeId,
    name: text,
    value: text,
  }),
  queue: record<M.SharedQueue>({
    type: z.literal("queue"),
    id,
    subnet: maybeId,
    name: text,
    ...queueSpec,
  }),
  measure: record<M.Measure>({ type: z.literal("measure"), id, name: text, value: text }),
  property: record<M.Property>({ type: z.literal("property"), id, value: text }),
  probe: record<M.Probe>({
    type: z.literal("probe"),
    id,
    name: text,
    from: probeEnd,
    to: probeEnd,
    colours: z.array(id).optional(),
    stats: level,
    percentiles: z.array(number.gt(0).lt(100)).optional(),
    route: record<M.RouteCorrections>({
      through: z.array(text).optional(),
      avoiding: z.array(text).optional(),
      restart: flag,
    }).optional(),
  }),
};

export const elementSchema = variants<M.Element>("type", Object.values(BY_TYPE));

export const fileSchema = z.strictObject({
  format: z.literal(FORMAT),
  version: z.literal(VERSIONS),
  name: text,
  description: text,
  elements: z.array(elementSchema),
});
