import type { ReactElement } from "react";
import type { WatchedProtocol } from "../../../game/protocol/frame.ts";
import { PROTOCOL_LABELS } from "../../../parallel/labels.ts";
import { Select } from "../../shared/widgets/Field.tsx";
import { useGameSettings } from "./store.ts";

const OPTIMISM =
  "Each processor runs ahead as if no message would come. One that arrives in its past rolls it back, and what it then does not send again is cancelled by an anti-message.";

const DESCRIPTIONS: Record<WatchedProtocol, string> = {
  window:
    "Each step is one window. The processors agree on the least of their bounds, simulate up to it side by side, and then hand over their messages.",
  "null-message":
    "Each step is a turn of every processor. It simulates up to the least clock of its input lines, and sends null messages that promise nothing earlier. When all are blocked, they meet and find the next event.",
  "time-warp": `${OPTIMISM} What lies before global virtual time (GVT) is certain.`,
  adaptive: `${OPTIMISM} It lets turns go by once it is past the time that it forecasts for the next message.`,
  "time-step":
    "All processors do the events of one time step together, and then jump to the next step that has any.",
};

export function ProtocolChoice(): ReactElement {
  const protocol = useGameSettings((settings) => settings.protocol);
  const options = (Object.keys(DESCRIPTIONS) as WatchedProtocol[]).map((value) => ({
    value,
    label: PROTOCOL_LABELS[value],
  }));
  return (
    <div className="stack padded">
      <Select
        label="Watch"
        value={protocol}
        options={options}
        onChange={(chosen) => useGameSettings.setState({ protocol: chosen })}
      />
      <p>{DESCRIPTIONS[protocol]}</p>
      <p className="remark">Lasso LPs and give them processors to see what the cut changes.</p>
    </div>
  );
}
