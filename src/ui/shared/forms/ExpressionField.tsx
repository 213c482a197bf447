import { Popover } from "radix-ui";
import {
  createContext,
  type KeyboardEvent,
  type ReactElement,
  useContext,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import type { Span } from "../../../expression/syntax.ts";
import { type Completion, completionsAt } from "../../../model/edits/properties/completion.ts";
import type { EditScope } from "../../../model/edits/properties/edit-scope.ts";
import { evaluated } from "../../../model/edits/properties/edit-scope.ts";
import type { Rule } from "../../../model/flat/resolver.ts";
import type { Id } from "../../../model/types.ts";
import { useScope } from "../state/names.ts";
import { ambiguousCommaMessage, readNumber, withDecimalPoint } from "../widgets/decimal.ts";
import { Field, type FieldProps } from "../widgets/Field.tsx";
import { briefNumber } from "../widgets/format.ts";
import { usePendingText } from "../widgets/usePendingText.ts";
import "./expression.css";

export interface ExpressionOptions extends FieldProps {
  /** What an empty field means. */
  readonly placeholder?: string;
  /** What the value must be. */
  readonly rule?: Rule;
  /** Whether it may depend on the marking. Default: no. */
  readonly countsTokens?: boolean;
  /** Whether it may hold E{}, P{} and X{}. Default: no. */
  readonly isMeasure?: boolean;
  /** For a text in another language than that of numbers. */
  readonly language?: { readonly isMultiset?: boolean; read(source: string): unknown };
  /** Default: the sheet that is showing. */
  readonly scope?: EditScope;
  /** For a cell of a grid: the error pops up while the cell has the focus. */
  readonly compact?: boolean;
}

interface ExpressionFieldProps extends ExpressionOptions {
  readonly value: string;
  /** Also called with a faulty expression, which may only be ahead of the rest of the model. */
  onCommit(source: string): void;
}

/** Around the fields of a place's service time: its colour set, which gives `@` a meaning. */
export const ServedColourSet = createContext<Id | undefined>(undefined);

interface Validation {
  readonly error?: string;
  readonly span?: Span;
  /** The value, where the text does not show it. */
  readonly result?: string;
}

function validate(
  text: string,
  scope: EditScope,
  { rule, countsTokens = false, isMeasure, language }: ExpressionOptions,
): Validation {
  if (!text.trim()) return {};
  const own = language && evaluated(() => language.read(text));
  if (own) return own.kind === "fault" ? { error: own.message, span: own.span } : {};
  const number = readNumber(text);
  const isPlain = !Number.isNaN(number);
  const reading = scope.read(isPlain ? String(number) : text, countsTokens, isMeasure);
  if (reading.kind === "varies") return {};
  if (reading.kind === "fault")
    return { error: ambiguousCommaMessage(text) ?? reading.message, span: reading.span };
  const result = isPlain ? undefined : briefNumber(reading.value);
  if (!rule || rule.holds(reading.value)) return { result };
  return { error: `This must be ${rule.text}${result ? `, but comes to ${result}` : ""}.` };
}

/** A field for a number or a formula. It completes names and marks errors in place. */
export function ExpressionField({
  value,
  onCommit,
  ...options
}: ExpressionFieldProps): ReactElement {
  const { label, hideLabel, hint, placeholder, countsTokens = false, compact } = options;
  const shownScope = useScope();
  const scope = (options.scope ?? shownScope).serving(useContext(ServedColourSet));
  const typing = usePendingText(value, (text) => {
    onCommit(options.language ? text.trim() : withDecimalPoint(text));
    return true;
  });
  const { text } = typing;
  const input = useRef<HTMLInputElement>(null);
  const marks = useRef<HTMLDivElement>(null);
  const nextCaret = useRef<number>(undefined);
  const listId = useId();
  const [completions, setCompletions] = useState<readonly Completion[]>([]);
  const [active, setActive] = useState(0);
  const [focused, setFocused] = useState(false);

  useLayoutEffect(() => {
    if (nextCaret.current !== undefined)
      input.current?.setSelectionRange(nextCaret.current, nextCaret.current);
    nextCaret.current = undefined;
    if (marks.current && input.current) marks.current.scrollLeft = input.current.scrollLeft;
  });

  const type = (source: string, caret: number): void => {
    typing.type(source);
    setCompletions(completionsAt(scope, source, caret, countsTokens, options.language?.isMultiset));
    setActive(0);
  };
  const accept = ({ start, end, text: word, kind }: Completion): void => {
    nextCaret.current = start + word.length;
    type(text.slice(0, start) + word + text.slice(end), nextCaret.current);
    if (kind !== "subnet") setCompletions([]);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    const { key } = event;
    if (completions.length === 0 || event.nativeEvent.isComposing)
      return void typing.input.onKeyDown(event);
    if (key === "ArrowDown" || key === "ArrowUp")
      setActive((active + (key === "ArrowUp" ? completions.length - 1 : 1)) % completions.length);
    else if (key === "Enter" || key === "Tab") accept(completions[active]);
    else {
      if (/^(Escape|Arrow.*|Home|End)$/.test(key)) setCompletions([]);
      return;
    }
    event.preventDefault();
  };

  // A name that is being completed is not wrong yet.
  const {
    error = options.error,
    span,
    result,
  } = completions.length > 0 ? {} : validate(text, scope, options);
  const popup = focused && (completions.length > 0 || (compact && error));
  return (
    <Field label={label} hideLabel={hideLabel} hint={hint} error={compact ? undefined : error}>
      {(control) => (
        <div className="expression">
          <input
            {...control}
            {...typing.input}
            ref={input}
            className="input"
            role="combobox"
            aria-autocomplete="list"
            aria-expanded={completions.length > 0}
            aria-controls={completions.length > 0 ? listId : undefined}
            aria-activedescendant={completions.length > 0 ? `${listId}-${active}` : undefined}
            aria-invalid={error !== undefined}
            autoComplete="off"
            spellCheck={false}
            placeholder={placeholder}
            title={compact ? error : undefined}
            onChange={({ target }) => type(target.value, target.selectionStart ?? 0)}
            onKeyDown={onKeyDown}
            onScroll={({ currentTarget }) => marks.current?.scrollTo(currentTarget.scrollLeft, 0)}
            onFocus={() => setFocused(true)}
            onBlur={() => {
              setFocused(false);
              setCompletions([]);
              typing.input.onBlur();
            }}
          />
          {span && (
            <div ref={marks} className="expression-marks" aria-hidden>
              {text.slice(0, span.start)}
              <mark>{text.slice(span.start, span.end) || " "}</mark>
              {text.slice(span.end)}
            </div>
          )}
          {result && !compact && <span className="expression-result">= {result}</span>}
          {popup && (
            <Popover.Root open>
              <Popover.Anchor className="expression-anchor" />
              <Popover.Portal>
                <Popover.Content
                  id={listId}
                  className="menu completions"
                  role={completions.length > 0 ? "listbox" : "alert"}
                  aria-label={completions.length > 0 ? "Completions" : undefined}
                  align="start"
                  sideOffset={4}
                  collisionPadding={8}
                  onOpenAutoFocus={(event) => event.preventDefault()}
                  onCloseAutoFocus={(event) => event.preventDefault()}
                  onMouseDown={(event) => event.preventDefault()}
                >
                  {completions.length === 0 && <p className="remark error">{error}</p>}
                  {completions.map((completion, index) => (
                    <button
                      key={completion.text}
                      id={`${listId}-${index}`}
                      type="button"
                      tabIndex={-1}
                      className="menu-item"
                      role="option"
                      aria-selected={index === active}
                      data-selected={index === active}
                      onClick={() => accept(completion)}
                    >
                      <span className="grow">{completion.name}</span>
                      <span className="remark">{completion.kind}</span>
                    </button>
                  ))}
                </Popover.Content>
              </Popover.Portal>
            </Popover.Root>
          )}
        </div>
      )}
    </Field>
  );
}
