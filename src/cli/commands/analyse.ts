import { Command, Option } from "commander";
import { type Behaviour, behaviourOf } from "../../analysis/space/behaviour.ts";
import { type Invariant, type Structure, structureOf } from "../../analysis/structure/structure.ts";
import { prepareUntimed } from "../../compile/prepare.ts";
import { analysisOf, names } from "../../exact/analysis-report.ts";
import { checkAll } from "../../exact/properties.ts";
import {
  checkText,
  consistencyText,
  coverageText,
  cycleText,
  deadlockText,
  extentText,
  TOO_MANY_SEMIFLOWS,
  unboundedText,
} from "../../exact/sentences.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { elementsOf } from "../../model/types.ts";
import { addExploringOptions, type ExploringFlags, withProgress } from "../exploring.ts";
import { loadModel, warn } from "../files.ts";
import { printLine } from "../print.ts";
import { printable, table } from "../report.ts";

interface Flags extends ExploringFlags {
  readonly reachability?: boolean;
  readonly priorities?: boolean;
  readonly check?: readonly string[];
  readonly properties?: boolean;
}

export const analyseCommand = addExploringOptions(new Command("analyse"))
  .description("semiflows, bounds, class and regions of a net")
  .option("--reachability", "also explore the markings, with time and priority ignored")
  .option(
    "--check <FORMULA>",
    'check a CTL formula, such as "AG EF (#Idle > 0)" (repeatable)',
    (formula, earlier: string[] = []) => [...earlier, formula],
  )
  .option("--properties", "check the properties that are saved in the model")
  .addOption(
    new Option(
      "--priorities",
      "explore with immediate transitions first, by priority, and none at a rate of 0",
    ).implies({
      reachability: true,
    }),
  )
  .action(
    async (
      file: string,
      { json, page, timing, set, reachability, check = [], properties, ...options }: Flags,
    ) => {
      const model = await loadModel(file, { page, timing });
      const { compiled, warnings } = prepareUntimed(model, set);
      warn(warnings);
      const { structure } = withProgress((progress) => structureOf(compiled, progress));
      const behaviour = reachability
        ? withProgress((progress) => behaviourOf(compiled.net, { ...options, progress }))
        : undefined;
      const formulas = [
        ...(properties ? elementsOf(model, "property").map(({ value }) => value) : []),
        ...check,
      ];
      const checks =
        formulas.length > 0
          ? withProgress((progress) => checkAll(model, set, formulas, { ...options, progress }))
          : undefined;
      const checked = (checks ?? []).map((each) => section(each.formula, [checkText(each)]));
      if (!json) return printLine([analysisText(structure, behaviour), ...checked].join("\n\n"));
      for (const kind of ["p", "t"] as const) {
        if (!structure[`${kind}Semiflows`])
          warn([{ message: `${kind.toUpperCase()}-semiflows: ${TOO_MANY_SEMIFLOWS}` }]);
      }
      if (behaviour && !behaviour.verdicts) warn([{ message: extentText(behaviour) }]);
      await printLine(JSON.stringify(analysisOf(structure, behaviour, checks), null, 2));
    },
  );

function section(title: string, lines: readonly string[]): string {
  return printable([title, ...lines.map((line) => `  ${line}`)].join("\n"));
}

function analysisText(structure: Structure, behaviour: Behaviour | undefined): string {
  const { counts, classes, pSemiflows, tSemiflows, regions, bounds, cycle } = structure;
  const equations = (flows: readonly Invariant[] | null): string[] =>
    flows?.map(({ text }) => text) ?? [];
  const reached = behaviour?.verdicts?.bounds;
  return [
    `Places: ${counts.places}. Transitions: ${counts.transitions}. Arcs: ${counts.arcs}. Class: ${classes.join(", ")}.`,
    section(`P-semiflows (${pSemiflows?.length ?? "?"})`, [
      ...equations(pSemiflows),
      coverageText(structure),
    ]),
    section(`T-semiflows (${tSemiflows?.length ?? "?"})`, [
      ...equations(tSemiflows),
      consistencyText(structure),
    ]),
    section(
      `Minimum regions (${regions.length})`,
      regions.map(({ places, transitions }) => names([...places, ...transitions]).join(", ")),
    ),
    ...table(
      ["Place", "Structural bound", "Most tokens reached"],
      bounds.map(({ name, bound }, at) => [
        name,
        bound < Infinity ? String(bound) : "-",
        String(reached?.[at].tokens ?? ""),
      ]),
    ),
    ...(cycle ? [section("Critical cycle", [cycleText(cycle)])] : []),
    ...(behaviour ? [behaviourText(behaviour)] : []),
  ].join("\n\n");
}

function behaviourText(behaviour: Behaviour): string {
  const { verdicts, unbounded, deadlocks, deadMarkings, priorities } = behaviour;
  const lines = [extentText(behaviour), ...(unbounded ? [unboundedText(unbounded)] : [])];
  if (verdicts) {
    const { live, reversible, dead, notLive } = verdicts;
    lines.push(
      `Live: ${live ? "yes" : "no"}. Reversible: ${reversible ? "yes" : "no"}. Deadlocks: ${deadMarkings}.`,
    );
    if (dead.length > 0) lines.push(`Never fire: ${listNames(names(dead), 20)}.`);
    if (notLive.length > 0)
      lines.push(`May stop firing for good: ${listNames(names(notLive), 20)}.`);
  }
  const title = `Reachability (${priorities ? "time" : "time and priority"} ignored)`;
  return section(title, [...lines, ...deadlocks.map(deadlockText)]);
}
