import { type ChangeEvent, type KeyboardEvent, useEffect, useRef, useState } from "react";

type TextElement = HTMLInputElement | HTMLTextAreaElement;

export interface PendingText {
  readonly text: string;
  /** Whether the text is the user's own and not yet committed. */
  readonly dirty: boolean;
  type(text: string): void;
  readonly input: {
    readonly value: string;
    readonly "data-pristine": boolean;
    onChange(event: ChangeEvent<TextElement>): void;
    onBlur(): void;
    onKeyDown(event: KeyboardEvent<TextElement>): void;
  };
}

/**
 * Text that has been typed but not yet committed. Enter, leaving the field and the field's disappearance commit
 * it, as one undo step; Escape drops it. Text that `commit` refuses with `false` stays in the field.
 */
export function usePendingText(
  value: string,
  commit: (text: string) => boolean,
  onEnter?: () => void,
): PendingText {
  const [typed, setTyped] = useState<{ text: string; over: string }>();
  const pending = useRef<() => boolean>(undefined);
  const dirty = typed?.over === value;
  if (typed && !dirty) setTyped(undefined);
  const text = dirty ? typed.text : value;

  useEffect(() => {
    pending.current = dirty && text !== value ? () => commit(text) : undefined;
  });
  useEffect(() => () => void pending.current?.(), []);

  const type = (next: string): void => setTyped({ text: next, over: value });
  const finish = (): void => {
    const action = pending.current;
    pending.current = undefined;
    if (action?.() === false) pending.current = action;
    else setTyped(undefined);
  };
  const onKeyDown = (event: KeyboardEvent<TextElement>): void => {
    if (event.nativeEvent.isComposing) return;
    const isLine = event.currentTarget instanceof HTMLInputElement;
    if (event.key === "Enter" && isLine) {
      finish();
      if (!pending.current) onEnter?.();
    }
    if (event.key !== "Escape") return;
    // Paragraphs are too costly to drop on one key.
    if (!isLine) return void event.currentTarget.blur();
    pending.current = undefined;
    setTyped(undefined);
    if (!dirty) event.currentTarget.blur();
  };
  const onChange = (event: ChangeEvent<TextElement>): void => type(event.target.value);
  return {
    text,
    dirty,
    type,
    input: { value: text, "data-pristine": !dirty, onChange, onBlur: finish, onKeyDown },
  };
}
