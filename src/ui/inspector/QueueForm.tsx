import type { ReactElement } from "react";
import { specOf } from "../../model/edits/properties/removal.ts";
import type { EditScope } from "../../model/edits/properties/scope.ts";
import { RULES } from "../../model/flat/resolver.ts";
import type { Discipline, QueueSpec, QueueUse, SharedQueue } from "../../model/types.ts";
import { currentDraft, edit, inOneStep } from "../state/document.ts";
import { useScope } from "../state/names.ts";
import { Select } from "../widgets/Field.tsx";
import { counted } from "../widgets/wording.ts";
import { Formula, NameField, optionsOf } from "./controls.tsx";
import { common, field, type Lens, lensOn, narrow } from "./lens.ts";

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
  lens,
  scope,
}: {
  readonly lens: Lens<T>;
  readonly scope?: EditScope;
}): ReactElement {
  const discipline = common(lens, (spec) => spec.discipline);
  const spec: Lens<QueueSpec> = {
    all: lens.all,
    update: (what, change) => lens.update(what, (each) => change(each) as T),
  };
  return (
    <>
      <Select
        label="Discipline"
        value={discipline}
        options={optionsOf(DISCIPLINE_LABELS)}
        onChange={(next) => field(spec, "discipline").update("discipline", () => next)}
      />
      {discipline !== "IS" && (
        <Formula
          label="Servers"
          lens={field(spec, "servers")}
          placeholder="1"
          rule={RULES.servers}
          scope={scope}
        />
      )}
      {discipline === "RR" && (
        <Formula
          label="Time slice"
          lens={field(spec, "quantum")}
          placeholder="1"
          rule={RULES.positive}
          scope={scope}
        />
      )}
    </>
  );
}

/** A node's queue: its own, or one that it shares with others. */
export function QueueForm({ lens }: { readonly lens: Lens<QueueUse> }): ReactElement {
  const scope = useScope();
  const { index } = scope;
  const chosen = common(lens, (use) => ("shared" in use ? use.shared : OWN));
  const inReach = index.draft
    .all("queue")
    .filter((queue) => scope.outward().some(({ sheet }) => sheet === queue.subnet));
  const shared = inReach.find(({ id }) => id === chosen);
  const own = narrow(lens, (use): use is QueueSpec => !("shared" in use));

  const share = (): void => {
    const name = index.freshName("queue", scope.sheet, "queue");
    const queue: SharedQueue = {
      type: "queue",
      id: index.draft.freshId(),
      name,
      ...specIn(lens.all[0]),
      ...(scope.sheet && { subnet: scope.sheet }),
    };
    inOneStep(() => {
      edit("Share a queue", { put: [queue] });
      lens.update("queue", () => ({ shared: queue.id }));
    });
  };
  const choose = (choice: string): void =>
    choice === NEW
      ? share()
      : lens.update("queue", (use) => (choice === OWN ? specIn(use) : { shared: choice }));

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
      {own && <QueueSpecForm lens={own} />}
      {shared && <NameField label="Queue name" element={shared} />}
      {shared && (
        <QueueSpecForm
          lens={lensOn([shared])}
          scope={scope.outward().find(({ sheet }) => sheet === shared.subnet)}
        />
      )}
    </>
  );
}
