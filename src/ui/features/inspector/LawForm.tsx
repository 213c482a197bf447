import { ClipboardPaste, Plus, X } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { isLoneNumber } from "../../../expression/number.ts";
import type { EditScope } from "../../../model/edits/properties/edit-scope.ts";
import { RULES, type Rule } from "../../../model/flat/resolver.ts";
import {
  type LawDefinition,
  type LawField,
  lawFault,
  RANGES,
} from "../../../model/laws/definition.ts";
import { LAWS, lawNamed, lawOf } from "../../../model/laws/index.ts";
import type { Expr, Law } from "../../../model/types.ts";
import {
  type Binding,
  bindField,
  bindPart,
  commonValue,
  ifAllDefined,
} from "../../shared/forms/binding.ts";
import { FormulaField } from "../../shared/forms/fields.tsx";
import { useScope } from "../../shared/state/names.ts";
import { Button, IconButton } from "../../shared/widgets/Button.tsx";
import { Checkbox, Select } from "../../shared/widgets/Field.tsx";
import { lazyComponent } from "../../shared/widgets/lazyComponent.tsx";
import { Paged } from "../../shared/widgets/Paged.tsx";

const LawPlot = lazyComponent(() => import("./LawPlot.tsx"), "LawPlot");
const DataDialog = lazyComponent(() => import("./DataDialog.tsx"), "DataDialog");

const OPTIONS = [...LAWS.values()].map(({ kind, label }) => ({ value: kind, label }));

/** A list longer than `typed` is measured data. Only `ofData` rows of it show, to keep the plot in view. */
const ROWS = { typed: 40, ofData: 4 };

const SEQUENCE_HINTS = {
  once: "The values are used in their order. A run that needs more than there are stops with an error.",
  repeating: "The values are used in their order, and start over after the last.",
};

function listOf(law: Law, { name }: LawField): readonly Expr[] {
  const given = law.args[name] ?? [];
  return typeof given === "string" ? [given] : given;
}

function ruleOf({ range }: LawField): Rule {
  return { holds: RANGES[range].holds, text: RANGES[range].rule };
}

/** Arguments that the two laws have in common are kept. Values that had no weights get equal ones. */
function withKind(law: Law, kind: string): Law {
  const { fields } = lawNamed(kind);
  const rows = listOf(law, fields[0]);
  const args = fields.map(({ name, initial }) => {
    if (typeof initial === "string") return [name, law.args[name] ?? initial];
    return [name, rows.length > 0 ? (law.args[name] ?? rows.map(() => "1")) : initial];
  });
  return { ...law, kind, args: Object.fromEntries(args) };
}

/** One argument, or one entry of a list argument. */
function argument(binding: Binding<Law>, of: LawField, row = 0): Binding<Expr> {
  return bindPart(
    binding,
    (law) => listOf(law, of)[row] ?? "",
    (law, source) => {
      const list = Object.assign(listOf(law, of).slice(), { [row]: source });
      return {
        ...law,
        args: { ...law.args, [of.name]: typeof of.initial === "string" ? source : list },
      };
    },
  );
}

export function LawForm({ binding }: { readonly binding: Binding<Law> }): ReactElement {
  const scope = useScope();
  const kind = commonValue(binding, (law) => law.kind);
  const definition = LAWS.get(kind ?? "");
  const law = commonValue(binding, (each) => each);
  const singles = definition?.fields.filter(({ initial }) => typeof initial === "string") ?? [];
  return (
    <>
      <Select
        label="Law"
        value={definition?.kind}
        options={OPTIONS}
        onChange={(next) => binding.update("law", (each) => withKind(each, next))}
      />
      {definition?.inTurn && <p className="remark">{SEQUENCE_HINTS[definition.inTurn]}</p>}
      {singles.map((each) => (
        <FormulaField
          key={`${kind}/${each.name}`}
          label={each.label}
          binding={argument(binding, each)}
          whenEmpty={String(each.initial)}
          rule={ruleOf(each)}
          countsTokens
        />
      ))}
      {definition && singles.length === 0 && (
        <ArgumentRows binding={binding} fields={definition.fields} />
      )}
      {definition && singles.length === 0 && <DataButton binding={binding} law={definition} />}
      <FormulaField
        label="Shift"
        binding={bindField(binding, "shift")}
        placeholder="0"
        rule={RULES.nonNegative}
        countsTokens
      />
      {law && definition && <Preview law={law} definition={definition} scope={scope} />}
    </>
  );
}

/** The rows of a law whose arguments are lists. */
function ArgumentRows({
  binding,
  fields,
}: {
  readonly binding: Binding<Law>;
  readonly fields: readonly LawField[];
}): ReactElement {
  const count = commonValue(binding, (law) => listOf(law, fields[0]).length);
  if (count === undefined)
    return <p className="remark">These laws have different numbers of rows.</p>;
  const first = count > ROWS.typed ? ROWS.ofData : ROWS.typed;
  const changeLists = (change: (list: readonly Expr[]) => Expr[]): void =>
    binding.update("law", (law) => ({
      ...law,
      args: Object.fromEntries(fields.map((each) => [each.name, change(listOf(law, each))])),
    }));
  return (
    <>
      <div className="row headings" aria-hidden>
        {fields.map(({ label }) => (
          <span key={label} className="grow">
            {label}
          </span>
        ))}
      </div>
      <Paged items={listOf(binding.all[0], fields[0])} noun="rows" key={first} first={first}>
        {(_, row) => (
          <div key={row} className="row">
            {fields.map((each) => (
              <FormulaField
                key={each.name}
                label={`${each.label} ${row + 1}`}
                hideLabel
                binding={argument(binding, each, row)}
                whenEmpty="1"
                rule={ruleOf(each)}
                countsTokens
              />
            ))}
            <IconButton
              label={`Remove row ${row + 1}`}
              icon={X}
              disabled={count < 2}
              onClick={() => changeLists((list) => list.toSpliced(row, 1))}
            />
          </div>
        )}
      </Paged>
      <Button variant="quiet" icon={Plus} onClick={() => changeLists((list) => [...list, "1"])}>
        Add row
      </Button>
    </>
  );
}

function DataButton({
  binding,
  law,
}: {
  readonly binding: Binding<Law>;
  readonly law: LawDefinition;
}): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const take = (lists: readonly (readonly number[])[]): void => {
    const { args } = lawOf(law.kind, ...lists.map((list) => list.map(String)));
    binding.update("law", (each) => ({ ...each, args }));
    setOpen(false);
  };
  return (
    <>
      <Button variant="quiet" icon={ClipboardPaste} onClick={() => setOpen(true)}>
        Paste or load data…
      </Button>
      {isOpen && <DataDialog law={law} onTake={take} onClose={() => setOpen(false)} />}
    </>
  );
}

interface PreviewProps {
  readonly law: Law;
  readonly definition: LawDefinition;
  readonly scope: EditScope;
}

function Preview({ law, definition, scope }: PreviewProps): ReactElement | null {
  const sources = useMemo(
    () =>
      definition.fields.map((each) => listOf(law, each)).reduce((all, list) => all.concat(list)),
    [law, definition],
  );
  // Measured data is long, and does not change with the scope.
  const measured = useMemo(() => sources.every(isLoneNumber) && sources.map(Number), [sources]);
  const readings = [law.shift ?? "0", ...(measured ? [] : sources)].map((source) =>
    scope.read(source, true),
  );
  if (readings.some(({ kind }) => kind === "varies"))
    return <p className="remark">The law changes with the marking.</p>;
  const [shift, ...worked] = readings.map((reading) =>
    reading.kind === "constant" ? reading.value : Number.NaN,
  );
  const args = measured || worked;
  if (!RULES.nonNegative.holds(shift) || args.length === 0) return null;
  // The fields report an argument that is out of its own range.
  if (lawFault({ ...definition, conflict: undefined }, args)) return null;
  const conflict = definition.conflict?.(args);
  return conflict ? (
    <p className="remark error">This law has {conflict}</p>
  ) : (
    <LawPlot law={definition} args={args} shift={shift} />
  );
}

interface LawOverrideProps {
  readonly label: string;
  readonly binding: Binding<Law | undefined>;
  /** The law that applies without one of its own. */
  readonly inherited: Law;
}

export function LawOverride({ label, binding, inherited }: LawOverrideProps): ReactElement {
  const own = ifAllDefined(binding);
  return (
    <>
      <Checkbox
        label={label}
        checked={commonValue(binding, Boolean)}
        onChange={(on) => binding.update("law", (law) => (on ? (law ?? inherited) : undefined))}
      />
      {own && <LawForm binding={own} />}
    </>
  );
}
