import type { LucideIcon } from "lucide-react";
import { Tooltip } from "radix-ui";
import type { ComponentProps, ReactElement } from "react";
import { type Command, isAvailable } from "../commands/command.ts";
import { keyCaps } from "../commands/shortcut.ts";
import { useDocument } from "../state/document.ts";
import { useView } from "../state/view.ts";

interface ButtonProps extends ComponentProps<"button"> {
  readonly variant?: "plain" | "primary" | "quiet";
  readonly icon?: LucideIcon;
}

export function Button({
  variant = "plain",
  icon: Icon,
  children,
  className = "",
  ...rest
}: ButtonProps): ReactElement {
  return (
    <button type="button" className={`button ${variant} ${className}`} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

export function ShortcutKeys({ shortcut }: { readonly shortcut: string }): ReactElement {
  return (
    <span className="keys">
      {keyCaps(shortcut).map((cap) => (
        <kbd key={cap}>{cap}</kbd>
      ))}
    </span>
  );
}

interface TooltipProps {
  readonly label: string;
  readonly shortcut?: string;
  readonly side?: "top" | "right" | "bottom" | "left";
}

export function WithTooltip({
  label,
  shortcut,
  side = "bottom",
  children,
}: TooltipProps & { readonly children: ReactElement }): ReactElement {
  return (
    <Tooltip.Root>
      <Tooltip.Trigger asChild>{children}</Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content className="tooltip" side={side} sideOffset={6} collisionPadding={8}>
          {label}
          {shortcut && <ShortcutKeys shortcut={shortcut} />}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}

interface IconButtonProps extends ComponentProps<"button">, TooltipProps {
  /** Without one, the children are the picture. */
  readonly icon?: LucideIcon;
}

/** Give it `aria-pressed` to make it a toggle. */
export function IconButton({
  label,
  shortcut,
  side,
  className = "",
  ...rest
}: IconButtonProps): ReactElement {
  return (
    <WithTooltip label={label} shortcut={shortcut} side={side}>
      <Button variant="quiet" className={`icon-only ${className}`} aria-label={label} {...rest} />
    </WithTooltip>
  );
}

/** An icon button that follows the document and the selection to know when it is available. */
export function CommandButton({
  command,
  ...rest
}: { readonly command: Command } & Partial<IconButtonProps>): ReactElement {
  useDocument((state) => state.revision);
  useView((state) => state.selection);
  return (
    <IconButton
      label={command.label}
      icon={command.icon}
      shortcut={command.shortcuts?.[0]}
      disabled={!isAvailable(command)}
      onClick={() => command.run()}
      {...rest}
    />
  );
}
