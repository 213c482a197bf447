import { Play, Plus } from "lucide-react";
import type { ReactElement } from "react";
import { checkText } from "../../../exact/sentences.ts";
import { quoteName } from "../../../expression/syntax.ts";
import type { Property } from "../../../model/types.ts";
import { ExpressionField } from "../../shared/forms/ExpressionField.tsx";
import { ListItem } from "../../shared/forms/ListItem.tsx";
import { currentDraft, edit, useDraft } from "../../shared/state/document.ts";
import { requestFocus } from "../../shared/state/focusRequest.ts";
import { nameIndex, useTopScope } from "../../shared/state/names.ts";
import { Button, IconButton } from "../../shared/widgets/Button.tsx";
import { Select } from "../../shared/widgets/Field.tsx";
import { TextField } from "../../shared/widgets/TextField.tsx";
import { playSequence } from "../play/startFrom.ts";
import { JobFailure } from "./controls.tsx";
import { propertiesJob } from "./jobs.ts";

const FORMULA = "formula";
/** The usual questions, by the operators that go before their condition. */
const QUESTIONS = [
  { value: "EF", label: "Can this happen?" },
  { value: "AG", label: "Is this always so?" },
  { value: "AG EF", label: "Can it always return to this?" },
  { value: "AF", label: "Must this happen?" },
  { value: FORMULA, label: "CTL formula" },
];

/** A formula is shown as a plain question if it is one, about a condition on the marking alone. */
function partsOf(formula: string): { question: string; condition: string } {
  const [, question, condition] = /^(AG EF|EF|AG|AF) \((.*)\)$/s.exec(formula) ?? [];
  const isPlain =
    question &&
    !/(?<![#\w])([AE][XFG]?|U|deadlock|initial|en(abled)?)\b|->|^[^(]*\)/.test(condition);
  return isPlain ? { question, condition } : { question: FORMULA, condition: formula };
}

function someCondition(): string {
  const [place] = nameIndex().namesOn("place", undefined);
  return place ? `#${quoteName(place)} > 0` : "true";
}

function addProperty(): void {
  const id = currentDraft().freshId();
  edit("Add a property", { put: [{ type: "property", id, value: `EF (${someCondition()})` }] });
  requestFocus(id, "value");
}

function PropertyRow({ property }: { readonly property: Property }): ReactElement {
  const { id, value } = property;
  const scope = useTopScope();
  const check = propertiesJob.use((state) => state.value?.find(({ formula }) => formula === value));
  const { question, condition } = partsOf(value);
  const change = (next: string): void => {
    if (currentDraft().get(id)) edit("Change a property", { put: [{ ...property, value: next }] });
  };
  const ask = (next: string): void => {
    const about = question === FORMULA ? someCondition() : condition;
    // In brackets, a plain question is shown as a formula.
    change(next === FORMULA ? `(${value})` : `${next} (${about})`);
  };
  const trace = check && "trace" in check ? check.trace : null;
  return (
    <ListItem
      id={id}
      title={`Property ${value}`}
      onRemove={() => edit("Remove a property", { remove: [id] })}
    >
      <Select label="Question" hideLabel value={question} options={QUESTIONS} onChange={ask} />
      {question === FORMULA ? (
        <TextField
          label="Formula"
          hideLabel
          value={value}
          placeholder="AG (#A > 0 -> EF enabled(t))"
          onCommit={(text) => change(text.trim() || "true")}
        />
      ) : (
        <ExpressionField
          label="Condition"
          hideLabel
          compact
          countsTokens
          scope={scope}
          value={condition}
          onCommit={(text) => change(`${question} (${text.trim() || "true"})`)}
        />
      )}
      <output
        aria-label="Answer"
        className={
          check &&
          ("fault" in check
            ? "remark error"
            : check.holds === null
              ? undefined
              : check.holds
                ? "good"
                : "bad")
        }
      >
        {check && ("fault" in check ? check.fault : checkText(check))}
      </output>
      <IconButton
        label="Replay in the token game"
        icon={Play}
        disabled={!trace?.length}
        onClick={() => trace && playSequence(trace)}
      />
    </ListItem>
  );
}

/** The questions that are saved with the model, each with its answer. */
export function PropertiesView(): ReactElement {
  const properties = useDraft().all("property");
  const problems = propertiesJob.use((state) => state.problems);
  return (
    <div className="stack padded properties">
      {problems && <JobFailure problems={problems} />}
      {properties.length === 0 && (
        <p className="remark">
          Ask whether something can happen, is always so, or can always happen again. Time is
          ignored.
        </p>
      )}
      {properties.map((property) => (
        <PropertyRow key={property.id} property={property} />
      ))}
      <Button variant="quiet" icon={Plus} onClick={addProperty}>
        Add question
      </Button>
    </div>
  );
}
