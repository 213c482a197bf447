import type { ReactElement } from "react";
import { withField } from "../../../model/edits/properties/fields.ts";
import { withTimingKind } from "../../../model/edits/properties/nodes.ts";
import { listNames } from "../../../model/flat/list-names.ts";
import { RULES } from "../../../model/flat/resolver.ts";
import type { Expr, Timing, Transition } from "../../../model/types.ts";
import {
  type Binding,
  bindField,
  bindPart,
  commonValue,
  ifAllDefined,
  narrowBinding,
} from "../../shared/forms/binding.ts";
import { FormulaField, optionsOf, PriorityField, WeightField } from "../../shared/forms/fields.tsx";
import { currentDraft } from "../../shared/state/document.ts";
import { Checkbox, Select } from "../../shared/widgets/Field.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { lazyComponent } from "../../shared/widgets/lazyComponent.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { useProblems } from "../problems/checker.ts";
import { LawForm } from "./LawForm.tsx";
import { QueueForm } from "./QueueForm.tsx";

const ModesForm = lazyComponent(() => import("./ModesForm.tsx"), "ModesForm");

type Timed = Exclude<Timing, { kind: "immediate" }>;
type Race = Extract<Timing, { kind: "race" }>;
type ThreePhase = Extract<Timing, { kind: "three-phase" }>;

const KINDS = optionsOf({
  immediate: "Immediate",
  race: "Timed, race",
  "three-phase": "Timed, three-phase",
});
const MEANINGS: Readonly<Record<Timing["kind"], string>> = {
  immediate: "Fires in no time.",
  race: "Tokens stay until it fires.",
  "three-phase": "Takes its tokens at the start.",
};
const MEMORIES = optionsOf({ enabling: "Enabling: starts afresh", age: "Age: resumes" });

function priorityText({ priority, priorityFormula }: Transition): Expr | undefined {
  return priorityFormula ?? priority?.toString();
}

function withPriority(transition: Transition, text: Expr | undefined): Transition {
  const isNumber = /^\d{1,9}$/.test(text ?? "");
  return withField(
    withField(transition, "priority", isNumber ? Number(text) : undefined),
    "priorityFormula",
    isNumber ? undefined : text,
  );
}

export function TransitionForm({
  binding,
}: {
  readonly binding: Binding<Transition>;
}): ReactElement {
  const timing = bindField(binding, "timing");
  const kind = commonValue(timing, (each) => each.kind);
  const timed = narrowBinding(timing, (each): each is Timed => each.kind !== "immediate");
  const chooses = timing.all.every((each) => each.kind !== "race");
  const usualPriority = kind === "immediate" ? "1" : kind ? "0" : "Default";
  const hasVariables = currentDraft().all("variable").length > 0;
  const bindings = useProblems((state) =>
    binding.all.length === 1 ? state.bindings?.get(binding.all[0].id) : undefined,
  );
  const guard = commonValue(binding, (transition) => transition.guard);
  return (
    <>
      <div className="stack lead">
        <Select
          label="Timing"
          value={kind}
          options={KINDS}
          hint={kind && MEANINGS[kind]}
          onChange={(next) =>
            binding.update("timing", (transition) => withTimingKind(transition, next))
          }
        />
        {bindings && (
          <p className="remark" role="status" aria-label="Bindings">
            {counted(bindings.count, "binding")} of {listNames(bindings.variables)}.
            {bindings.count > 1 &&
              (kind === "immediate"
                ? " Each has the whole weight."
                : " Each has servers of its own.")}
          </p>
        )}
      </div>
      {timed && (
        <Section title="Delay">
          <LawForm binding={bindField(timed, "delay")} />
        </Section>
      )}
      {timed && <ServersForm binding={timed} />}
      {chooses && (
        <Section
          title={kind === "immediate" ? "Choice" : "Conflicts"}
          folded={kind !== "immediate"}
        >
          {hasVariables || binding.all.some(({ priorityFormula }) => priorityFormula) ? (
            <FormulaField
              label="Priority"
              binding={bindPart(binding, priorityText, withPriority)}
              placeholder={usualPriority}
              rule={RULES.priority}
              countsTokens
            />
          ) : (
            <PriorityField binding={bindField(binding, "priority")} placeholder={usualPriority} />
          )}
          <WeightField binding={bindField(binding, "weight")} />
          <p className="remark">
            The larger priority wins. Among equals, the weights give the odds.
          </p>
        </Section>
      )}
      <Section title="Condition" folded={!guard} summary={guard}>
        <FormulaField
          label="Guard"
          binding={bindField(binding, "guard")}
          placeholder="Always true"
          hint={hasVariables ? "Such as x != y, or #buffer < 5" : "Such as #buffer < 5"}
          countsTokens
        />
      </Section>
      {binding.all.length === 1 && <ModesForm binding={binding} />}
    </>
  );
}

function ServersForm({ binding }: { readonly binding: Binding<Timed> }): ReactElement {
  const race = narrowBinding(binding, (each): each is Race => each.kind === "race");
  const threePhase = narrowBinding(
    binding,
    (each): each is ThreePhase => each.kind === "three-phase",
  );
  const queues = threePhase && bindField(threePhase, "queue");
  const queue = queues && ifAllDefined(queues);
  return (
    <Section title="Service">
      {queues && (
        <Checkbox
          label="Firings wait in a queue"
          checked={commonValue(queues, Boolean)}
          onChange={(on) =>
            queues.update("queue", (use) => (on ? (use ?? { discipline: "FCFS" }) : undefined))
          }
        />
      )}
      {queue ? (
        <QueueForm binding={queue} />
      ) : (
        <FormulaField
          label="Servers"
          binding={bindField(binding, "servers")}
          placeholder="1, or inf for no limit"
          rule={RULES.servers}
        />
      )}
      {race && (
        <Select
          label="Memory"
          value={commonValue(race, (each) => each.memory ?? "enabling")}
          options={MEMORIES}
          onChange={(memory) =>
            race.update("memory policy", (each) =>
              withField(each, "memory", memory === "age" ? memory : undefined),
            )
          }
        />
      )}
    </Section>
  );
}
