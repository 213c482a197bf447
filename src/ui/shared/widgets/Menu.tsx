import type { LucideIcon } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { type Command, isAvailable } from "../commands/command.ts";
import { Button, ShortcutKeys } from "./Button.tsx";

export function Menu({
  trigger,
  children,
}: {
  readonly trigger: ReactElement;
  readonly children: ReactNode;
}): ReactElement {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="start" sideOffset={4} collisionPadding={8}>
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface IconMenuProps {
  readonly icon: LucideIcon;
  readonly label: string;
  readonly disabled?: boolean;
  readonly children: ReactNode;
}

export function IconMenu({ label, children, ...button }: IconMenuProps): ReactElement {
  return (
    <Menu trigger={<Button variant="quiet" className="icon-only" aria-label={label} {...button} />}>
      {children}
    </Menu>
  );
}

interface MenuItemProps {
  readonly icon?: LucideIcon;
  readonly shortcut?: string;
  readonly disabled?: boolean;
  readonly children: ReactNode;
  onSelect(): void;
}

export function MenuItem({ icon: Icon, shortcut, children, ...item }: MenuItemProps): ReactElement {
  return (
    <DropdownMenu.Item className="menu-item" {...item}>
      {Icon && <Icon aria-hidden />}
      <span className="grow">{children}</span>
      {shortcut && <ShortcutKeys shortcut={shortcut} />}
    </DropdownMenu.Item>
  );
}

export function CommandItem({ command }: { readonly command: Command }): ReactElement {
  return (
    <MenuItem
      icon={command.icon}
      shortcut={command.shortcuts?.[0]}
      disabled={!isAvailable(command)}
      onSelect={() => command.run()}
    >
      {command.label}
    </MenuItem>
  );
}

export function MenuSeparator(): ReactElement {
  return <DropdownMenu.Separator className="menu-separator" />;
}
