import { Minus, Plus } from "lucide-react";
import type { ReactElement } from "react";
import { colourTableOf } from "../../../model/colours/of-draft.ts";
import { withListAsSet, withListed } from "../../../model/edits/colouring.ts";
import { withField } from "../../../model/edits/properties/fields.ts";
import { type ColourId, coloursOn } from "../../../model/edits/properties/incidence.ts";
import {
  holdingOf,
  withHolding,
  withoutHolding,
  withQueueing,
} from "../../../model/edits/properties/nodes.ts";
import { RULES } from "../../../model/flat/resolver.ts";
import type { DepartureOrder, Expr, Holding, Place } from "../../../model/types.ts";
import {
  type Binding,
  bindField,
  bindPart,
  commonValue,
  ifAllDefined,
} from "../../shared/forms/binding.ts";
import { ServedColourSet } from "../../shared/forms/ExpressionField.tsx";
import { FormulaField, optionsOf, PriorityField } from "../../shared/forms/fields.tsx";
import { ListItem } from "../../shared/forms/ListItem.tsx";
import { MarkingField } from "../../shared/forms/multisetFields.tsx";
import { currentDraft, edit, inOneStep } from "../../shared/state/document.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { Button, IconButton } from "../../shared/widgets/Button.tsx";
import { Select } from "../../shared/widgets/Field.tsx";
import { lazyComponent } from "../../shared/widgets/lazyComponent.tsx";
import { Paged } from "../../shared/widgets/Paged.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { ColourLabel, ColourMenu, colourName } from "./colours.tsx";
import { LawForm, LawOverride } from "./LawForm.tsx";
import { hasPriorities, QueueForm } from "./QueueForm.tsx";

const ColourSetField = lazyComponent(() => import("./ColourSetField.tsx"), "ColourSetField");

const KINDS = optionsOf({ ordinary: "Ordinary place", queueing: "Queueing place" });
const DEPARTURES: Readonly<Record<DepartureOrder, string>> = {
  any: "Any token",
  fifo: "First in, first out",
  random: "One at random",
};

/** Of a larger colour set, only the colours that the place says something of. */
const MOST_LISTED = 200;

interface Props {
  readonly binding: Binding<Place>;
}

function holding(binding: Binding<Place>, colour: ColourId): Binding<Holding> {
  return bindPart(binding, (place) => holdingOf(place, colour), withHolding);
}

/** The colours that the places list, and for a single place also those that its arcs bring. */
function coloursIn(places: readonly Place[]): ColourId[] {
  const arcs = places.length === 1 ? currentDraft().arcsAt(places[0].id) : [];
  const carried = arcs.flatMap((arc) => (arc.kind === "inhibitor" ? [] : coloursOn(arc)));
  const listed = places.flatMap(({ tokens }) => tokens.map(({ colour }) => colour));
  const held = new Set([...listed, ...carried]);
  return [
    undefined,
    ...currentDraft()
      .all("colour")
      .map(({ id }) => id),
  ]
    .filter((id) => held.delete(id))
    .concat([...held]);
}

export function PlaceForm({ binding }: Props): ReactElement {
  const queueing = ifAllDefined(bindField(binding, "queueing"));
  const draft = currentDraft();
  const table = colourTableOf(draft);
  const set = draft.find(
    "colour-set",
    commonValue(binding, (place) => place.domain),
  );
  const domain = set && table.domains.get(set.id);
  const hasSets = draft.all("colour-set").length > 0;
  const ofSet = Array.from(
    { length: Math.min(domain?.size ?? 0, MOST_LISTED) },
    (_, at) => domain && table.colourAt(domain, at).id,
  );
  const colours = domain
    ? [
        ...new Set([
          ...ofSet,
          ...binding.all.flatMap(({ tokens }) => tokens.map(({ colour }) => colour)),
        ]),
      ]
    : coloursIn(binding.all);
  const asSet =
    !set && binding.all.length === 1 && colours.includes(undefined)
      ? withListAsSet(nameIndex(), binding.all[0])
      : [];
  const listColour = (colour: ColourId): void =>
    inOneStep(() => {
      const named = draft.find("colour", colour);
      const longer = set && named && withListed(draft.find("colour-set", set.id) ?? set, named);
      if (longer) edit("Add a colour", { put: [longer] });
      holding(binding, colour).update("tokens", (each) => each);
    });
  const isPlain =
    binding.all.every((place) => place.domain === undefined) &&
    colours.every((colour) => colour === undefined) &&
    binding.all.every(({ tokens }) => tokens.every((each) => Object.keys(each).length === 1));
  const departure = commonValue(binding, (place) => place.departure ?? "any");
  const capacity = commonValue(binding, (place) => place.capacity);
  return (
    <>
      <div className="stack lead">
        <Select
          label="Kind"
          value={commonValue(binding, (place) => (place.queueing ? "queueing" : "ordinary"))}
          options={KINDS}
          onChange={(kind) =>
            binding.update("kind of place", (place) => withQueueing(place, kind === "queueing"))
          }
        />
        {hasSets && <ColourSetField binding={binding} />}
        {domain && <MarkingField binding={binding} domain={domain} hasHint />}
        {isPlain && <PlainTokens binding={bindField(holding(binding, undefined), "initial")} />}
      </div>
      <Section
        title={isPlain ? "Coloured tokens" : "Tokens by colour"}
        folded={isPlain || (domain && binding.all.every(({ tokens }) => tokens.length === 0))}
      >
        {!hasSets && <ColourSetField binding={binding} />}
        {domain && binding.all.some(({ marking }) => marking) && (
          <p className="remark">These tokens come on top of the marking.</p>
        )}
        <Paged items={isPlain ? [] : colours} noun="colours">
          {(colour) => <ColourRow key={colour ?? ""} binding={binding} colour={colour} />}
        </Paged>
        {(!set || withListed(set, set)) && (
          <ColourMenu
            except={isPlain ? [undefined] : set ? [undefined, ...colours] : colours}
            onPick={listColour}
          />
        )}
        {asSet.length > 0 && (
          <Button onClick={() => edit("Let arcs keep colours", { put: asSet })}>
            Let its arcs keep the colours
          </Button>
        )}
      </Section>
      {queueing && (
        <>
          <Section title="Queue">
            <QueueForm binding={bindField(queueing, "queue")} />
          </Section>
          <Section title="Service time">
            {binding.all.some(({ tokens }) => tokens.some(({ service }) => service)) && (
              <p className="remark">For the colours that have no service time of their own.</p>
            )}
            <ServedColourSet value={domain?.id}>
              <LawForm binding={bindField(queueing, "service")} />
            </ServedColourSet>
            {domain && (
              <p className="remark">
                @ is the token's colour, as in if({domain.classes.length > 1 ? "@[0]" : "@"} =={" "}
                {domain.classes[0].names[0]}, 2, 1).
              </p>
            )}
          </Section>
        </>
      )}
      <Section
        title="Capacity and order"
        folded
        summary={[
          capacity && `At most ${capacity}`,
          departure && departure !== "any" && DEPARTURES[departure],
        ]
          .filter(Boolean)
          .join(" · ")}
      >
        <FormulaField
          label="Capacity"
          binding={bindField(binding, "capacity")}
          placeholder="No limit"
          rule={RULES.capacity}
        />
        <Select
          label="Departure order"
          value={departure}
          options={optionsOf(DEPARTURES)}
          hint={departure === "any" ? undefined : "Transitions see one token at a time."}
          onChange={(order) =>
            binding.update("departure order", (place) =>
              withField(place, "departure", order === "any" ? undefined : order),
            )
          }
        />
      </Section>
    </>
  );
}

function PlainTokens({ binding }: { readonly binding: Binding<Expr> }): ReactElement {
  const countable = binding.all.every((count) => /^\d+$/.test(count));
  const step = (by: number): void =>
    binding.update("tokens", (count) => String(Math.max(0, Number(count) + by)));
  return (
    <div className="row">
      <FormulaField label="Tokens" binding={binding} whenEmpty="0" rule={RULES.count} />
      {countable && (
        <IconButton
          label="One token fewer"
          icon={Minus}
          disabled={binding.all.every((count) => count === "0")}
          onClick={() => step(-1)}
        />
      )}
      {countable && <IconButton label="One token more" icon={Plus} onClick={() => step(1)} />}
    </div>
  );
}

function ColourRow({ binding, colour }: Props & { readonly colour: ColourId }): ReactElement {
  const own = holding(binding, colour);
  const queueing = ifAllDefined(bindField(binding, "queueing"))?.all;
  const isListed = binding.all.some(({ tokens }) => tokens.some((each) => each.colour === colour));
  const name = colourName(colour);
  return (
    <ListItem
      title={`Colour ${name}`}
      onRemove={
        isListed
          ? () => binding.update("tokens", (place) => withoutHolding(place, colour))
          : undefined
      }
      details={
        <>
          <FormulaField
            label="Capacity"
            binding={bindField(own, "capacity")}
            placeholder="No limit"
            rule={RULES.capacity}
          />
          {queueing?.every(({ queue }) => hasPriorities(queue)) && (
            <PriorityField
              binding={bindField(own, "priority")}
              hint="The larger is served first."
            />
          )}
          {queueing && (
            <LawOverride
              label="A service time of its own"
              binding={bindField(own, "service")}
              inherited={queueing[0].service}
            />
          )}
        </>
      }
    >
      <ColourLabel id={colour} />
      <FormulaField
        label={`Tokens of ${name}`}
        hideLabel
        binding={bindField(own, "initial")}
        whenEmpty="0"
        rule={RULES.count}
      />
    </ListItem>
  );
}
