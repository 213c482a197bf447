// The components that features add to the top bar and over the page.

import type { ComponentType } from "react";
import { RunButtons } from "../features/run/RunButtons.tsx";
import { SubnetDialogs } from "../features/subnets/SubnetDialogs.tsx";

/** At the right end of the top bar, in every mode. */
export const TOP_BAR_ACTIONS: Readonly<Record<string, ComponentType>> = { RunButtons };

/** Always mounted: dialogs and the like, which show themselves when their state says so. */
export const OVERLAYS: Readonly<Record<string, ComponentType>> = { SubnetDialogs };
