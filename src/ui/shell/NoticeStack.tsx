import { CircleAlert, Info, TriangleAlert, X } from "lucide-react";
import type { ReactElement } from "react";
import { Button } from "../shared/widgets/Button.tsx";
import { dismiss, keyOf, useNotices } from "../shared/widgets/notices.ts";

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

export function NoticeStack(): ReactElement {
  const notices = useNotices((state) => state.notices);
  return (
    <div className="notices" aria-live="polite">
      {notices.map((notice) => {
        const { tone = "info", message, action } = notice;
        const key = keyOf(notice);
        const Icon = ICONS[tone];
        return (
          <div
            key={key}
            className={`notice island ${tone}`}
            role={tone === "error" ? "alert" : "status"}
          >
            <Icon aria-hidden />
            <span className="grow">{message}</span>
            {action && (
              <Button
                onClick={() => {
                  dismiss(key);
                  action.run();
                }}
              >
                {action.label}
              </Button>
            )}
            <Button
              variant="quiet"
              className="icon-only"
              icon={X}
              aria-label="Dismiss"
              onClick={() => dismiss(key)}
            />
          </div>
        );
      })}
    </div>
  );
}
