import type { ComponentType } from "react";
import type { Drawable, ElementOf } from "../../../model/types.ts";
import type { Binding } from "../../shared/forms/binding.ts";
import { lazyComponent } from "../../shared/widgets/lazyComponent.tsx";
import { ArcForm } from "./ArcForm.tsx";
import { NoteForm } from "./NoteForm.tsx";
import { PlaceForm } from "./PlaceForm.tsx";
import { TransitionForm } from "./TransitionForm.tsx";

const StatsForm = lazyComponent(() => import("./StatsForm.tsx"), "StatsForm");
const InstanceForm = lazyComponent(() => import("../subnets/InstanceForm.tsx"), "InstanceForm");

export type Form<T extends Drawable["type"]> = ComponentType<{
  readonly binding: Binding<ElementOf<T>>;
}>;

/** What the inspector shows for the selected elements of each type, under their name, in order. */
export const FORMS: { readonly [T in Drawable["type"]]: Readonly<Record<string, Form<T>>> } = {
  place: { PlaceForm, StatsForm },
  transition: { TransitionForm },
  instance: { InstanceForm },
  arc: { ArcForm },
  note: { NoteForm },
};
