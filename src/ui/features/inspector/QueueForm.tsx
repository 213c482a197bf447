import type { ReactElement } from "react";
import type { EditScope } from "../../../model/edits/properties/edit-scope.ts";
import { specOf } from "../../../model/edits/properties/removal.ts";
import { RULES } from "../../../model/flat/resolver.ts";
import type { Discipline, QueueSpec, QueueUse, SharedQueue } from "../../../model/types.ts";
import {
  type Binding,
  bindField,
  bindTo,
  commonValue,
  narrowBinding,
} from "../../shared/forms/binding.ts";
import { FormulaField, NameField, optionsOf } from "../../shared/forms/fields.tsx";
import { currentDraft, edit, inOneStep } from "../../shared/state/document.ts";
import { useScope } from "../../shared/state/names.ts";
import { Select } from "../../shared/widgets/Field.tsx";
import { counted } from "../../shared/widgets/format.ts";

const DISCIPLINE_LABELS: Readonly<Record<Discipline, string>> = {
  FCFS: "First come, first served",
  PS: "Processor sharing",
  IS: "Infinite servers",
  RANDOM: "Random order",
  PRIO: "Priority",
  "PRIO-PREEMPT": "Pre-emptive priority",
  RR: "Round robin",
};

/** No id has a slash in it. */
const OWN = "/own";
const NEW = "/new";

/** The settings that apply, whether the queue is the node's own or shared. */
function specIn(use: QueueUse): QueueSpec {
  const spec = "shared" in use ? currentDraft().find("queue", use.shared) : use;
  return spec ? specOf(spec) : { discipline: "FCFS" };
}

export function hasPriorities(use: QueueUse | undefined): boolean {
  return use !== undefined && specIn(use).discipline.startsWith("PRIO");
}

export function QueueSpecForm<T extends QueueSpec>({
  binding,
  scope,
}: {
  readonly binding: Binding<T>;
  readonly scope?: EditScope;
}): ReactElement {
  const discipline = commonValue(binding, (spec) => spec.discipline);
  const spec: Binding<QueueSpec> = {
    all: binding.all,
    update: (what, change) => binding.update(what, (each) => change(each) as T),
  };
  return (
    <>
      <Select
        label="Discipline"
        value={discipline}
        options={optionsOf(DISCIPLINE_LABELS)}
        onChange={(next) => bindField(spec, "discipline").update("discipline", () => next)}
      />
      {discipline !== "IS" && (
        <FormulaField
          label="Servers"
          binding={bindField(spec, "servers")}
          placeholder="1"
          rule={RULES.servers}
          scope={scope}
        />
      )}
      {discipline === "RR" && (
        <FormulaField
          label="Time slice"
          binding={bindField(spec, "quantum")}
          placeholder="1"
          rule={RULES.positive}
          scope={scope}
        />
      )}
    </>
  );
}

/** A node's queue: its own, or one that it shares with others. */
export function QueueForm({ binding }: { readonly binding: Binding<QueueUse> }): ReactElement {
  const scope = useScope();
  const { index } = scope;
  const chosen = commonValue(binding, (use) => ("shared" in use ? use.shared : OWN));
  const inReach = index.draft
    .all("queue")
    .filter((queue) => scope.outward().some(({ sheet }) => sheet === queue.subnet));
  const shared = inReach.find(({ id }) => id === chosen);
  const own = narrowBinding(binding, (use): use is QueueSpec => !("shared" in use));

  const share = (): void => {
    const name = index.freshName("queue", scope.sheet, "queue");
    const queue: SharedQueue = {
      type: "queue",
      id: index.draft.freshId(),
      name,
      ...specIn(binding.all[0]),
      ...(scope.sheet && { subnet: scope.sheet }),
    };
    inOneStep(() => {
      edit("Share a queue", { put: [queue] });
      binding.update("queue", () => ({ shared: queue.id }));
    });
  };
  const choose = (choice: string): void =>
    choice === NEW
      ? share()
      : binding.update("queue", (use) => (choice === OWN ? specIn(use) : { shared: choice }));

  return (
    <>
      <Select
        label="Sharing"
        value={own || shared ? chosen : undefined}
        options={[
          { value: OWN, label: "A queue of its own" },
          ...inReach.map(({ id, name }) => ({ value: id, label: `Shares ${name}` })),
          { value: NEW, label: "New shared queue" },
        ]}
        hint={shared && `Used by ${counted(index.countUsing(shared.id), "node")}.`}
        onChange={choose}
      />
      {own && <QueueSpecForm binding={own} />}
      {shared && <NameField label="Queue name" element={shared} />}
      {shared && (
        <QueueSpecForm
          binding={bindTo([shared])}
          scope={scope.outward().find(({ sheet }) => sheet === shared.subnet)}
        />
      )}
    </>
  );
}
