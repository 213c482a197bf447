import { NUMBER } from "../../expression/number.ts";
import { ModelError } from "../../model/problem.ts";

/** Steps through the lines of a `.net` file, whose fields are separated by blanks. */
export class Lines {
  /** Of the current line, counted from 1. */
  line = 0;
  fields: string[] = [];
  private readonly lines: string[];

  constructor(text: string) {
    this.lines = text.split(/\r\n?|\n/);
  }

  next(): this {
    while (this.lines[this.line]?.trim() === "") this.line++;
    if (this.line >= this.lines.length) this.fail("the file ends too soon.");
    this.fields = this.lines[this.line++].trim().split(/\s+/);
    return this;
  }

  number(field: number): number {
    const text = this.fields[field] ?? this.fail(`field ${field + 1} is missing.`);
    return NUMBER.test(text) && Number.isFinite(Number(text))
      ? Number(text)
      : this.fail(`"${text}" is not a number.`);
  }

  /** Reads as many records as `count` says, each starting on a new line. */
  records<T>(count: number, read: () => T): T[] {
    if (!Number.isInteger(count) || count < 0) this.fail(`${count} is not a count.`);
    const records: T[] = [];
    while (records.length < count) {
      this.next();
      records.push(read());
    }
    return records;
  }

  /** The text behind the layer list that starts at `field`, without the position of its label. */
  trailer(field: number): string {
    const end = this.fields.indexOf("0", field);
    return end < 0 ? "" : this.fields.slice(end + 3).join(" ");
  }

  fail(cause: string): never {
    throw new ModelError(`Line ${this.line}: ${cause}`);
  }
}
