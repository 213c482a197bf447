import { Command as Picker } from "cmdk";
import { Search } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { type ReactElement, useState } from "react";
import { sheetOf } from "../../../model/edits/properties/name-index.ts";
import { findByName } from "../../../model/edits/properties/search.ts";
import { type Command, isAvailable } from "../../shared/commands/command.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { ShortcutKeys } from "../../shared/widgets/Button.tsx";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { jumpTo } from "../problems/jumpTo.ts";
import { closeHelp, paletteCommand, useHelp } from "./commands.ts";
import "./help.css";

const MOST_FOUND = 40;

interface Props {
  readonly commands: readonly Command[];
}

function byGroup(commands: readonly Command[]): [string, Command[]][] {
  const groups = new Set(commands.map(({ group }) => group));
  return [...groups].map((name) => [name, commands.filter(({ group }) => group === name)]);
}

export function HelpDialogs({ commands }: Props): ReactElement | null {
  const open = useHelp((state) => state.open);
  if (!open) return null;
  if (open === "shortcuts") return <ShortcutSheet commands={commands} />;
  return <CommandPalette key={open} commands={open === "palette" ? commands : []} />;
}

/** Without commands it only finds elements. */
function CommandPalette({ commands }: Props): ReactElement {
  const [text, setText] = useState("");
  const findsOnly = commands.length === 0;
  const title = findsOnly ? "Find by name" : "Command palette";
  const words = text.toLowerCase().split(/\s+/);
  const offered = commands.filter(
    (command) =>
      command !== paletteCommand &&
      words.every((word) =>
        `${command.label} ${command.group} ${command.keywords ?? ""}`.toLowerCase().includes(word),
      ) &&
      isAvailable(command),
  );
  const index = nameIndex();
  const found = findsOnly || text.trim() ? findByName(index, text, MOST_FOUND) : [];
  const choose = (action: () => void): void => {
    closeHelp();
    // After the dialog has given the focus back, since the action may want to move it.
    setTimeout(action);
  };
  return (
    <Radix.Root open onOpenChange={closeHelp}>
      <Radix.Portal>
        <div className="overlay" />
        <Radix.Content className="dialog palette" aria-describedby={undefined}>
          <Radix.Title className="visually-hidden">{title}</Radix.Title>
          <Picker label={title} shouldFilter={false} vimBindings={false} loop>
            <div className="palette-search">
              <Search aria-hidden />
              <Picker.Input
                value={text}
                onValueChange={setText}
                placeholder={
                  findsOnly ? "Find a place, transition or parameter" : "Type a command or a name"
                }
              />
            </div>
            <Picker.List>
              <Picker.Empty className="empty">
                {text ? `Nothing is called ${text}.` : "The net is empty."}
              </Picker.Empty>
              {byGroup(offered).map(([group, members]) => (
                <Picker.Group key={group} heading={group}>
                  {members.map((command) => (
                    <Picker.Item
                      key={command.id}
                      value={`command/${command.id}`}
                      className="menu-item"
                      onSelect={() => choose(() => command.run())}
                    >
                      {command.icon ? <command.icon aria-hidden /> : <span className="lucide" />}
                      <span className="grow">{command.label}</span>
                      {command.shortcuts?.[0] && <ShortcutKeys shortcut={command.shortcuts[0]} />}
                    </Picker.Item>
                  ))}
                </Picker.Group>
              ))}
              {found.length > 0 && (
                <Picker.Group heading="In the net">
                  {found.map((element) => {
                    const subnet = index.draft.find("subnet", sheetOf(element));
                    return (
                      <Picker.Item
                        key={element.id}
                        value={element.id}
                        className="menu-item"
                        onSelect={() => choose(() => jumpTo(element.id))}
                      >
                        <span className="grow">{element.name}</span>
                        <span className="remark">
                          {element.type === "lp" ? "LP" : element.type}
                          {subnet && ` in ${subnet.name}`}
                        </span>
                      </Picker.Item>
                    );
                  })}
                </Picker.Group>
              )}
            </Picker.List>
          </Picker>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

function ShortcutSheet({ commands }: Props): ReactElement {
  return (
    <Dialog title="Keyboard shortcuts" width={920} onClose={closeHelp}>
      <div className="shortcut-sheet">
        {byGroup(commands.filter(({ shortcuts }) => shortcuts?.length)).map(([group, members]) => (
          <section key={group}>
            <h3>{group}</h3>
            <dl>
              {members.map(({ id, label, shortcuts = [] }) => (
                <div key={id}>
                  <dt>{label}</dt>
                  <dd>
                    <ShortcutKeys shortcut={shortcuts[0]} />
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
