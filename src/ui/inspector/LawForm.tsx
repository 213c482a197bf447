import { ClipboardPaste, Plus, X } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { isLoneNumber } from "../../expression/number.ts";
import type { EditScope } from "../../model/edits/properties/scope.ts";
import { RULES, type Rule } from "../../model/flat/resolver.ts";
import {
  type LawDefinition,
  type LawField,
  lawFault,
  RANGES,
} from "../../model/laws/definition.ts";
import { LAWS, lawNamed, lawOf } from "../../model/laws/index.ts";
import type { Expr, Law } from "../../model/types.ts";
import { useScope } from "../state/names.ts";
import { Button, IconButton } from "../widgets/Button.tsx";
import { Checkbox, Select } from "../widgets/Field.tsx";
import { onDemand } from "../widgets/onDemand.tsx";
import { Paged } from "../widgets/Paged.tsx";
import { Formula } from "./controls.tsx";
import { LawPlot } from "./LawPlot.tsx";
import { common, field, type Lens, present, zoom } from "./lens.ts";

const DataDialog = onDemand(() => import("./DataDialog.tsx"), "DataDialog");

const OPTIONS = [...LAWS.values()].map(({ kind, label }) => ({ value: kind, label }));

/** More rows than people type are data, of which a few are shown so that the plot stays in view. */
const ROWS = { typed: 40, ofData: 4 };

const TURNS = {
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
function argument(lens: Lens<Law>, of: LawField, row = 0): Lens<Expr> {
  return zoom(
    lens,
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

export function LawForm({ lens }: { readonly lens: Lens<Law> }): ReactElement {
  const scope = useScope();
  const kind = common(lens, (law) => law.kind);
  const definition = LAWS.get(kind ?? "");
  const law = common(lens, (each) => each);
  const singles = definition?.fields.filter(({ initial }) => typeof initial === "string") ?? [];
  return (
    <>
      <Select
        label="Law"
        value={definition?.kind}
        options={OPTIONS}
        onChange={(next) => lens.update("law", (each) => withKind(each, next))}
      />
      {definition?.inTurn && <p className="remark">{TURNS[definition.inTurn]}</p>}
      {singles.map((each) => (
        <Formula
          key={`${kind}/${each.name}`}
          label={each.label}
          lens={argument(lens, each)}
          whenEmpty={String(each.initial)}
          rule={ruleOf(each)}
          countsTokens
        />
      ))}
      {definition && singles.length === 0 && <Branches lens={lens} fields={definition.fields} />}
      {definition && singles.length === 0 && <DataButton lens={lens} law={definition} />}
      <Formula
        label="Shift"
        lens={field(lens, "shift")}
        placeholder="0"
        rule={RULES.nonNegative}
        countsTokens
      />
      {law && definition && <Preview law={law} definition={definition} scope={scope} />}
    </>
  );
}

/** The rows of a law whose arguments are lists. */
function Branches({
  lens,
  fields,
}: {
  readonly lens: Lens<Law>;
  readonly fields: readonly LawField[];
}): ReactElement {
  const count = common(lens, (law) => listOf(law, fields[0]).length);
  if (count === undefined)
    return <p className="remark">These laws have different numbers of rows.</p>;
  const first = count > ROWS.typed ? ROWS.ofData : ROWS.typed;
  const changeLists = (change: (list: readonly Expr[]) => Expr[]): void =>
    lens.update("law", (law) => ({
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
      <Paged items={listOf(lens.all[0], fields[0])} noun="rows" key={first} first={first}>
        {(_, row) => (
          <div key={row} className="row">
            {fields.map((each) => (
              <Formula
                key={each.name}
                label={`${each.label} ${row + 1}`}
                hideLabel
                lens={argument(lens, each, row)}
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
  lens,
  law,
}: {
  readonly lens: Lens<Law>;
  readonly law: LawDefinition;
}): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const take = (lists: readonly (readonly number[])[]): void => {
    const { args } = lawOf(law.kind, ...lists.map((list) => list.map(String)));
    lens.update("law", (each) => ({ ...each, args }));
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

interface OwnLawProps {
  readonly label: string;
  readonly lens: Lens<Law | undefined>;
  /** The law that applies without one of its own. */
  readonly inherited: Law;
}

export function OwnLaw({ label, lens, inherited }: OwnLawProps): ReactElement {
  const own = present(lens);
  return (
    <>
      <Checkbox
        label={label}
        checked={common(lens, Boolean)}
        onChange={(on) => lens.update("law", (law) => (on ? (law ?? inherited) : undefined))}
      />
      {own && <LawForm lens={own} />}
    </>
  );
}
