import type { ReactElement } from "react";
import { withField } from "../../model/edits/properties/fields.ts";
import { withTimingKind } from "../../model/edits/properties/nodes.ts";
import { RULES } from "../../model/flat/resolver.ts";
import type { Timing, Transition } from "../../model/types.ts";
import { Checkbox, Select } from "../widgets/Field.tsx";
import { Section } from "../widgets/Section.tsx";
import { Formula, optionsOf, Priority, Weight } from "./controls.tsx";
import { LawForm } from "./LawForm.tsx";
import { common, field, type Lens, narrow, present } from "./lens.ts";
import { ModesForm } from "./ModesForm.tsx";
import { QueueForm } from "./QueueForm.tsx";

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

export function TransitionForm({ lens }: { readonly lens: Lens<Transition> }): ReactElement {
  const timing = field(lens, "timing");
  const kind = common(timing, (each) => each.kind);
  const timed = narrow(timing, (each): each is Timed => each.kind !== "immediate");
  const chooses = timing.all.every((each) => each.kind !== "race");
  const guard = common(lens, (transition) => transition.guard);
  return (
    <>
      <div className="stack lead">
        <Select
          label="Timing"
          value={kind}
          options={KINDS}
          hint={kind && MEANINGS[kind]}
          onChange={(next) =>
            lens.update("timing", (transition) => withTimingKind(transition, next))
          }
        />
      </div>
      {timed && (
        <Section title="Delay">
          <LawForm lens={field(timed, "delay")} />
        </Section>
      )}
      {timed && <ServersForm lens={timed} />}
      {chooses && (
        <Section
          title={kind === "immediate" ? "Choice" : "Conflicts"}
          folded={kind !== "immediate"}
        >
          <Priority
            lens={field(lens, "priority")}
            placeholder={kind === "immediate" ? "1" : kind ? "0" : "Default"}
          />
          <Weight lens={field(lens, "weight")} />
          <p className="remark">
            The larger priority wins. Among equals, the weights give the odds.
          </p>
        </Section>
      )}
      <Section title="Condition" folded={!guard} summary={guard}>
        <Formula
          label="Guard"
          lens={field(lens, "guard")}
          placeholder="Always true"
          hint="Such as #buffer < 5"
          countsTokens
        />
      </Section>
      {lens.all.length === 1 && <ModesForm lens={lens} />}
    </>
  );
}

function ServersForm({ lens }: { readonly lens: Lens<Timed> }): ReactElement {
  const race = narrow(lens, (each): each is Race => each.kind === "race");
  const threePhase = narrow(lens, (each): each is ThreePhase => each.kind === "three-phase");
  const queues = threePhase && field(threePhase, "queue");
  const queue = queues && present(queues);
  return (
    <Section title="Service">
      {queues && (
        <Checkbox
          label="Firings wait in a queue"
          checked={common(queues, Boolean)}
          onChange={(on) =>
            queues.update("queue", (use) => (on ? (use ?? { discipline: "FCFS" }) : undefined))
          }
        />
      )}
      {queue ? (
        <QueueForm lens={queue} />
      ) : (
        <Formula
          label="Servers"
          lens={field(lens, "servers")}
          placeholder="1, or inf for no limit"
          rule={RULES.servers}
        />
      )}
      {race && (
        <Select
          label="Memory"
          value={common(race, (each) => each.memory ?? "enabling")}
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
