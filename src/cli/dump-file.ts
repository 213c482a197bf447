import { createReadStream } from "node:fs";
import { type FileHandle, open, truncate } from "node:fs/promises";
import type { Observations } from "../experiment/results/findings.ts";
import { OBSERVATIONS_HEADER, ObservationRows } from "../experiment/results/observation-rows.ts";
import { refusal, warn } from "./files.ts";
import { moveAside, statOf } from "./write-file.ts";

/** The file of `--dump`. A run that goes on from a checkpoint adds the lines that it lacks. */
export class DumpFile {
  private readonly rows = new ObservationRows();
  private file: FileHandle | undefined;
  private writing: Promise<unknown> = Promise.resolve();

  constructor(private readonly path: string) {}

  /** For the lines that belong to a checkpoint which is moved aside. */
  async keepAside(): Promise<void> {
    const found = statOf(this.path);
    if (found?.isFile() && found.size > 0)
      warn([{ message: `${this.path} is kept as ${await moveAside(this.path)}.` }]);
  }

  async begin(isResumed: boolean): Promise<void> {
    try {
      const hasLines = isResumed && statOf(this.path)?.isFile() && (await this.takeUp());
      this.file = await open(this.path, hasLines ? "a" : "w");
      if (!hasLines) await this.file.appendFile(OBSERVATIONS_HEADER);
      if (hasLines) console.error(`Adding to ${this.path}.`);
      else if (isResumed)
        warn([{ message: `${this.path} will lack the observations from before the checkpoint.` }]);
    } catch (error) {
      throw refusal("write", this.path, error);
    }
  }

  /** One after the other, since a long text is written in several pieces. */
  async add(observations: Observations): Promise<void> {
    const text = this.rows.csvOf(observations);
    this.writing = this.writing.then(() => this.file?.appendFile(text));
    await this.writing.catch((error) => Promise.reject(refusal("write", this.path, error)));
  }

  async close(): Promise<void> {
    await this.file?.close().catch((error) => Promise.reject(refusal("write", this.path, error)));
  }

  /** Notes its lines, and cuts off one that a crash left unfinished. False if it has not even a header. */
  private async takeUp(): Promise<boolean> {
    let [rest, line, whole] = ["", "", 0];
    for await (const piece of createReadStream(this.path, { encoding: "utf8" })) {
      const parts = (rest + piece).split("\r\n");
      rest = parts.pop() ?? "";
      if (whole === 0 && !OBSERVATIONS_HEADER.startsWith(parts[0] ?? rest.trimEnd())) {
        warn([
          {
            message: `${this.path} holds no observations. It is kept as ${await moveAside(this.path)}.`,
          },
        ]);
        return false;
      }
      for (const part of parts) {
        line += part;
        // A name in quotes may hold a line end.
        if (line.includes('"') && line.split('"').length % 2 === 0) line += "\r\n";
        else {
          if (whole > 0) this.rows.remember(line);
          whole += Buffer.byteLength(line) + 2;
          line = "";
        }
      }
    }
    await truncate(this.path, whole);
    return whole > 0;
  }
}
