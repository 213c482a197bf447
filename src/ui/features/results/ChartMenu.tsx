import { ImageDown } from "lucide-react";
import type { ReactElement, RefObject } from "react";
import { IconMenu, MenuItem } from "../../shared/widgets/Menu.tsx";
import { exportChart } from "./export.ts";

interface Props {
  /** Holds the plot. */
  readonly within: RefObject<HTMLElement | null>;
  /** How the results came about. */
  readonly caption: string;
}

export function ChartMenu({ within, caption }: Props): ReactElement {
  return (
    <IconMenu icon={ImageDown} label="Save the chart as an image">
      {(["svg", "png"] as const).map((format) => (
        <MenuItem
          key={format}
          onSelect={() => within.current && exportChart(within.current, format, caption)}
        >
          Chart as {format.toUpperCase()}
        </MenuItem>
      ))}
    </IconMenu>
  );
}
