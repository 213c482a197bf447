// Asks the browser to keep the stored models, and warns where it will delete them by itself.

import { saveFile } from "../../shared/files/download.ts";
import { notify } from "../../shared/widgets/notices.ts";

let isAsked = false;

/** Once for each visit. Other browsers evict a site's data only when the disk is nearly full. */
export async function askToPersist(): Promise<void> {
  if (isAsked) return;
  isAsked = true;
  const isKept = await navigator.storage?.persist?.().catch(() => false);
  const isWebKit = navigator.vendor.startsWith("Apple");
  if (isKept || !isWebKit) return;
  notify({
    tone: "warning",
    message:
      "This browser deletes the models that it keeps after seven days without a visit. Save those that matter to files.",
    action: { label: "Save to a file", run: saveFile },
  });
}
