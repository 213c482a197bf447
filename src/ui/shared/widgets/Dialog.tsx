import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { Button } from "./Button.tsx";

interface DialogProps {
  readonly title: string;
  /** In pixels. Default: 440. */
  readonly width?: number;
  /** For progress: it stays invisible for a moment, so that quick work does not flash it. */
  readonly delayed?: boolean;
  /** The buttons at the foot. */
  readonly actions?: ReactNode;
  readonly children: ReactNode;
  onClose(): void;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({
  title,
  width = 440,
  delayed,
  actions,
  children,
  onClose,
}: DialogProps): ReactElement {
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        {/* The library's overlay injects a style sheet, which the content security policy forbids. */}
        <div className={delayed ? "overlay delayed" : "overlay"} />
        <Radix.Content
          className={delayed ? "dialog delayed" : "dialog"}
          style={{ width }}
          aria-describedby={undefined}
        >
          <Radix.Title className="dialog-title">{title}</Radix.Title>
          <div className="dialog-body stack">{children}</div>
          {actions && <div className="dialog-actions">{actions}</div>}
          <Radix.Close asChild>
            <Button
              variant="quiet"
              className="icon-only dialog-close"
              icon={X}
              aria-label="Close"
            />
          </Radix.Close>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
