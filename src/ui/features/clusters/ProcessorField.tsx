import type { ReactElement } from "react";
import { withField } from "../../../model/edits/properties/fields.ts";
import type { LogicalProcess } from "../../../model/types.ts";
import { edit } from "../../shared/state/document.ts";
import { NumberField } from "../../shared/widgets/TextField.tsx";

export function ProcessorField({
  lp,
  hideLabel,
}: {
  readonly lp: LogicalProcess;
  readonly hideLabel?: boolean;
}): ReactElement {
  return (
    <NumberField
      label={hideLabel ? `Processor of ${lp.name}` : "Processor"}
      hideLabel={hideLabel}
      placeholder="auto"
      value={lp.processor}
      integer
      min={1}
      onCommit={(processor) =>
        edit(`Processor of ${lp.name}`, { put: [withField(lp, "processor", processor)] })
      }
    />
  );
}
