import { Popover } from "radix-ui";
import {
  type KeyboardEvent,
  type ReactElement,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import type { Span } from "../../expression/syntax.ts";
import { type Completion, completionsAt } from "../../model/edits/properties/completion.ts";
import type { EditScope } from "../../model/edits/properties/scope.ts";
import type { Rule } from "../../model/flat/resolver.ts";
import { useScope } from "../state/names.ts";
import { commaDoubt, readNumber, withDecimalPoint } from "../widgets/decimal.ts";
import { Field, type FieldProps } from "../widgets/Field.tsx";
import { useTyping } from "../widgets/useTyping.ts";
import { brief } from "../widgets/wording.ts";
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

interface Verdict {
  readonly error?: string;
  readonly span?: Span;
  /** The value, where the text does not show it. */
  readonly result?: string;
}

function judge(
  text: string,
  scope: EditScope,
  { rule, countsTokens = false, isMeasure }: ExpressionOptions,
): Verdict {
  if (!text.trim()) return {};
  const number = readNumber(text);
  const isPlain = !Number.isNaN(number);
  const reading = scope.read(isPlain ? String(number) : text, countsTokens, isMeasure);
  if (reading.kind === "varies") return {};
  if (reading.kind === "fault")
    return { error: commaDoubt(text) ?? reading.message, span: reading.span };
  const result = isPlain ? undefined : brief(reading.value);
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
  const scope = options.scope ?? shownScope;
  const typing = useTyping(value, (text) => {
    onCommit(withDecimalPoint(text));
    return true;
  });
  const { text } = typing;
  const input = useRef<HTMLInputElement>(null);
  const marks = useRef<HTMLDivElement>(null);
  const nextCaret = useRef<number>(undefined);
  const listId = useId();
  const [offers, setOffers] = useState<readonly Completion[]>([]);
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
    setOffers(completionsAt(scope, source, caret, countsTokens));
    setActive(0);
  };
  const accept = ({ start, end, text: word, kind }: Completion): void => {
    nextCaret.current = start + word.length;
    type(text.slice(0, start) + word + text.slice(end), nextCaret.current);
    if (kind !== "subnet") setOffers([]);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    const { key } = event;
    if (offers.length === 0 || event.nativeEvent.isComposing)
      return void typing.input.onKeyDown(event);
    if (key === "ArrowDown" || key === "ArrowUp")
      setActive((active + (key === "ArrowUp" ? offers.length - 1 : 1)) % offers.length);
    else if (key === "Enter" || key === "Tab") accept(offers[active]);
    else {
      if (/^(Escape|Arrow.*|Home|End)$/.test(key)) setOffers([]);
      return;
    }
    event.preventDefault();
  };

  // A name that is being completed is not wrong yet.
  const {
    error = options.error,
    span,
    result,
  } = offers.length > 0 ? {} : judge(text, scope, options);
  const popup = focused && (offers.length > 0 || (compact && error));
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
            aria-expanded={offers.length > 0}
            aria-controls={offers.length > 0 ? listId : undefined}
            aria-activedescendant={offers.length > 0 ? `${listId}-${active}` : undefined}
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
              setOffers([]);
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
                  role={offers.length > 0 ? "listbox" : "alert"}
                  aria-label={offers.length > 0 ? "Completions" : undefined}
                  align="start"
                  sideOffset={4}
                  collisionPadding={8}
                  onOpenAutoFocus={(event) => event.preventDefault()}
                  onCloseAutoFocus={(event) => event.preventDefault()}
                  onMouseDown={(event) => event.preventDefault()}
                >
                  {offers.length === 0 && <p className="remark error">{error}</p>}
                  {offers.map((offer, index) => (
                    <button
                      key={offer.text}
                      id={`${listId}-${index}`}
                      type="button"
                      tabIndex={-1}
                      className="menu-item"
                      role="option"
                      aria-selected={index === active}
                      data-selected={index === active}
                      onClick={() => accept(offer)}
                    >
                      <span className="grow">{offer.name}</span>
                      <span className="remark">{offer.kind}</span>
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
