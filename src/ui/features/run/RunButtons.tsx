import type { ReactElement } from "react";
import { isAvailable } from "../../shared/commands/command.ts";
import { Button, WithTooltip } from "../../shared/widgets/Button.tsx";
import { pauseCommand, resumeCommand, runCommand, stopCommand } from "./commands.ts";
import { isUnderWay, useRun } from "./store.ts";

/** Run; while it runs, Pause or Resume in the same spot, so that the focus stays, and Stop. */
export function RunButtons(): ReactElement {
  const status = useRun((state) => state.status);
  const main = status === "paused" ? resumeCommand : isUnderWay(status) ? pauseCommand : runCommand;
  return (
    <>
      {isUnderWay(status) && (
        <Button icon={stopCommand.icon} onClick={() => stopCommand.run()}>
          {stopCommand.label}
        </Button>
      )}
      <WithTooltip
        label={main === runCommand ? "Simulate the net" : main.label}
        shortcut={main.shortcuts?.[0]}
      >
        <Button
          variant="primary"
          icon={main.icon}
          aria-disabled={!isAvailable(main)}
          onClick={() => isAvailable(main) && main.run()}
        >
          {main.label}
        </Button>
      </WithTooltip>
    </>
  );
}
