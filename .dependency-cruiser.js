// The layers of the source, from the bottom up. A part imports only from the rows above its own.
const LAYERS = {
  src: [
    "expression",
    "model",
    "drawing compile stats",
    "formats examples kernel",
    "analysis",
    "parallel",
    "experiment",
    "exact game",
    "ui cli",
    "api testing",
    "bench",
  ],
  "src/experiment": [
    "settings collectors",
    "results",
    "plan",
    "workers diagnostics",
    "replications",
    "methods",
    "run.ts",
    "storage compare-protocols.ts",
  ],
  "src/ui": ["theme.css", "shared", "features", "shell", "main.tsx"],
  "src/ui/shared": ["state commands modes workers", "widgets", "canvas forms files", "tools"],
  "src/ui/features": [
    "problems clusters subnets layers run",
    "tools editing outline results probes live",
    "board play",
    "inspector experiment analyse files",
    "tour offline",
    "help",
  ],
};

/** The WebAssembly records that point to each other. */
const KNOT =
  "^src/kernel/wasm/(state|events|mode|region|slots|ordered-places|queues/queue|event-counter|collectors/[a-z-]+)\\.ts$";

const TESTS = "\\.test\\.tsx?$";

function layerRules(folder, rows) {
  const names = rows.map((row) => row.split(" "));
  const inside = (parts) => `^${folder}/(${parts.join("|")})(/|$)`;
  const rules = names.flatMap((row, level) =>
    row.map((part) => ({
      name: `${folder}/${part} imports only from the layers below it`,
      from: { path: inside([part]), pathNot: TESTS },
      to: { path: `^${folder}/`, pathNot: inside([part, ...names.slice(0, level).flat()]) },
    })),
  );
  const unlisted = {
    name: `every part of ${folder} is in the table of layers`,
    from: { path: `^${folder}/`, pathNot: [inside(names.flat()), TESTS] },
    to: {},
  };
  return [...rules, unlisted];
}

const forbidden = [
  ...Object.entries(LAYERS).flatMap(([folder, rows]) => layerRules(folder, rows)),
  { name: "no cycles", from: {}, to: { circular: true, via: { pathNot: KNOT } } },
  {
    name: "only the page knows React and Konva",
    from: { path: "^src/", pathNot: "^src/(ui|bench)/" },
    to: { path: "^node_modules/(react|konva|zustand)" },
  },
  {
    name: "only the command, the API and the benchmark know Node",
    from: { path: "^src/", pathNot: ["^src/(cli|api|bench|testing)/", TESTS] },
    to: { dependencyTypes: ["core"] },
  },
];

export default {
  forbidden: forbidden.map((rule) => ({ ...rule, severity: "error" })),
  options: { tsPreCompilationDeps: true, doNotFollow: { path: "node_modules" } },
};
