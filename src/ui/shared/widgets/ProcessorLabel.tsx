import type { ReactElement } from "react";
import { processorName, seriesOfProcessor } from "../../../model/processors.ts";

export function processorCssColour(processor: number | undefined): string {
  return `var(--series-${seriesOfProcessor(processor) + 1})`;
}

/** The colour and name of a processor, or of a worker that stands for several. */
export function ProcessorLabel({ numbers }: { readonly numbers: readonly number[] }): ReactElement {
  return (
    <span className="processor-label">
      <i style={{ background: processorCssColour(numbers[0]) }} />
      {processorName(...numbers)}
    </span>
  );
}
