import { Minus, Plus } from "lucide-react";
import type { ReactElement } from "react";
import { withField } from "../../model/edits/properties/fields.ts";
import { type ColourId, coloursOn } from "../../model/edits/properties/incidence.ts";
import {
  holdingOf,
  withHolding,
  withoutHolding,
  withQueueing,
} from "../../model/edits/properties/nodes.ts";
import { RULES } from "../../model/flat/resolver.ts";
import type { DepartureOrder, Expr, Holding, Place } from "../../model/types.ts";
import { currentDraft } from "../state/document.ts";
import { IconButton } from "../widgets/Button.tsx";
import { Select } from "../widgets/Field.tsx";
import { Paged } from "../widgets/Paged.tsx";
import { Section } from "../widgets/Section.tsx";
import { ColourLabel, ColourMenu, colourName } from "./colours.tsx";
import { Formula, optionsOf, Priority } from "./controls.tsx";
import { Item } from "./Item.tsx";
import { LawForm, OwnLaw } from "./LawForm.tsx";
import { common, field, type Lens, present, zoom } from "./lens.ts";
import { hasPriorities, QueueForm } from "./QueueForm.tsx";

const KINDS = optionsOf({ ordinary: "Ordinary place", queueing: "Queueing place" });
const DEPARTURES: Readonly<Record<DepartureOrder, string>> = {
  any: "Any token",
  fifo: "First in, first out",
  random: "One at random",
};

interface Props {
  readonly lens: Lens<Place>;
}

function holding(lens: Lens<Place>, colour: ColourId): Lens<Holding> {
  return zoom(lens, (place) => holdingOf(place, colour), withHolding);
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

export function PlaceForm({ lens }: Props): ReactElement {
  const queueing = present(field(lens, "queueing"));
  const colours = coloursIn(lens.all);
  const isPlain =
    colours.every((colour) => colour === undefined) &&
    lens.all.every(({ tokens }) => tokens.every((each) => Object.keys(each).length === 1));
  const departure = common(lens, (place) => place.departure ?? "any");
  const capacity = common(lens, (place) => place.capacity);
  return (
    <>
      <div className="stack lead">
        <Select
          label="Kind"
          value={common(lens, (place) => (place.queueing ? "queueing" : "ordinary"))}
          options={KINDS}
          onChange={(kind) =>
            lens.update("kind of place", (place) => withQueueing(place, kind === "queueing"))
          }
        />
        {isPlain && <PlainTokens lens={field(holding(lens, undefined), "initial")} />}
      </div>
      <Section title={isPlain ? "Coloured tokens" : "Tokens by colour"} folded={isPlain}>
        <Paged items={isPlain ? [] : colours} noun="colours">
          {(colour) => <ColourRow key={colour ?? ""} lens={lens} colour={colour} />}
        </Paged>
        <ColourMenu
          except={isPlain ? [undefined] : colours}
          onPick={(colour) => holding(lens, colour).update("tokens", (each) => each)}
        />
      </Section>
      {queueing && (
        <>
          <Section title="Queue">
            <QueueForm lens={field(queueing, "queue")} />
          </Section>
          <Section title="Service time">
            {lens.all.some(({ tokens }) => tokens.some(({ service }) => service)) && (
              <p className="remark">For the colours that have no service time of their own.</p>
            )}
            <LawForm lens={field(queueing, "service")} />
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
        <Formula
          label="Capacity"
          lens={field(lens, "capacity")}
          placeholder="No limit"
          rule={RULES.capacity}
        />
        <Select
          label="Departure order"
          value={departure}
          options={optionsOf(DEPARTURES)}
          hint={departure === "any" ? undefined : "Transitions see one token at a time."}
          onChange={(order) =>
            lens.update("departure order", (place) =>
              withField(place, "departure", order === "any" ? undefined : order),
            )
          }
        />
      </Section>
    </>
  );
}

function PlainTokens({ lens }: { readonly lens: Lens<Expr> }): ReactElement {
  const countable = lens.all.every((count) => /^\d+$/.test(count));
  const step = (by: number): void =>
    lens.update("tokens", (count) => String(Math.max(0, Number(count) + by)));
  return (
    <div className="row">
      <Formula label="Tokens" lens={lens} whenEmpty="0" rule={RULES.count} />
      {countable && (
        <IconButton
          label="One token fewer"
          icon={Minus}
          disabled={lens.all.every((count) => count === "0")}
          onClick={() => step(-1)}
        />
      )}
      {countable && <IconButton label="One token more" icon={Plus} onClick={() => step(1)} />}
    </div>
  );
}

function ColourRow({ lens, colour }: Props & { readonly colour: ColourId }): ReactElement {
  const own = holding(lens, colour);
  const queueing = present(field(lens, "queueing"))?.all;
  const isListed = lens.all.some(({ tokens }) => tokens.some((each) => each.colour === colour));
  const name = colourName(colour);
  return (
    <Item
      title={`Colour ${name}`}
      onRemove={
        isListed ? () => lens.update("tokens", (place) => withoutHolding(place, colour)) : undefined
      }
      details={
        <>
          <Formula
            label="Capacity"
            lens={field(own, "capacity")}
            placeholder="No limit"
            rule={RULES.capacity}
          />
          {queueing?.every(({ queue }) => hasPriorities(queue)) && (
            <Priority lens={field(own, "priority")} hint="The larger is served first." />
          )}
          {queueing && (
            <OwnLaw
              label="A service time of its own"
              lens={field(own, "service")}
              inherited={queueing[0].service}
            />
          )}
        </>
      }
    >
      <ColourLabel id={colour} />
      <Formula
        label={`Tokens of ${name}`}
        hideLabel
        lens={field(own, "initial")}
        whenEmpty="0"
        rule={RULES.count}
      />
    </Item>
  );
}
