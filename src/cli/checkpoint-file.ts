// A checkpoint as a file: its text and then, if it has attachments, a zero byte, a line with their lengths as
// JSON, and their numbers.

import { open } from "node:fs/promises";
import type { Study } from "../experiment/run.ts";
import { journalFor, writeCheckpoint } from "../experiment/storage/checkpoint.ts";
import type { Stored } from "../experiment/storage/envelope.ts";
import { decode } from "../formats/decode.ts";
import { ModelError, messageOf } from "../model/problem.ts";
import { refusal, warn } from "./files.ts";
import { moveAside, statOf, writeWhole } from "./write-file.ts";

const PIECE = 2 ** 26;
const ATTACHED = /\n\0(\[[\d,]+\])\n/;

function bytesOf({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** In pieces, since the whole may be more than one buffer holds. */
async function readPieces(path: string): Promise<Buffer[]> {
  const file = await open(path);
  const pieces: Buffer[] = [];
  for await (const piece of file.createReadStream({ highWaterMark: PIECE })) pieces.push(piece);
  return pieces;
}

/** Attachments that are cut short come back with zeros, and fail their checksum. */
export async function readCheckpointFile(path: string): Promise<Stored> {
  const pieces = await readPieces(path).catch((error) =>
    Promise.reject(refusal("read", path, error)),
  );
  const zeroAt = pieces.findIndex((piece) => piece.includes("\0["));
  const head = Buffer.concat(zeroAt < 0 ? pieces.splice(0) : pieces.splice(0, zeroAt + 2));
  const start = head.indexOf("\n\0[");
  const [line, lengths] =
    ATTACHED.exec(head.toString("latin1", Math.max(0, start), start + 2 ** 20)) ?? [];
  if (start < 0 || !line) return { text: decode(head) };
  pieces.unshift(head.subarray(start + line.length));
  const size = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const attachments = (JSON.parse(lengths) as number[]).map((length) => {
    const array = new Float64Array(
      Math.min(length, Math.floor(size / Float64Array.BYTES_PER_ELEMENT)),
    );
    const bytes = bytesOf(array);
    for (let at = 0; at < bytes.length && pieces.length > 0; ) {
      const copied = pieces[0].copy(bytes, at);
      at += copied;
      if (copied === pieces[0].length) pieces.shift();
      else pieces[0] = pieces[0].subarray(copied);
    }
    return array;
  });
  return { text: decode(head.subarray(0, start)), attachments };
}

/** The file of `--checkpoint`. Nothing in it is touched before `begin`. */
export class CheckpointFile {
  /** Why what is in the file is of no use to this run. */
  private objection: string | undefined;
  private isFailing = false;

  constructor(readonly path: string) {}

  /** The study, with the work that the file holds of it. */
  async takeUp(study: Study): Promise<Study> {
    const found = statOf(this.path);
    if (!found?.isFile() || found.size === 0) return study;
    try {
      const journal = journalFor(study, await readCheckpointFile(this.path), this.path);
      if (journal.size > 0) console.error(`Going on from ${this.path}.`);
      return journal.size > 0 ? { ...study, journal } : study;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      this.objection = error.message;
      return study;
    }
  }

  /** Whether the file holds something else, which `begin` moves aside. */
  get isTaken(): boolean {
    return this.objection !== undefined;
  }

  /** A file that cannot be written is better found now than after an hour. */
  async begin(study: Study): Promise<void> {
    if (this.objection)
      warn([{ message: `${this.objection} It is kept as ${await moveAside(this.path)}.` }]);
    await this.write(study);
  }

  /** A failure costs the checkpoint, and not the run. */
  async keep(study: Study): Promise<void> {
    try {
      await this.write(study);
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing)
        warn([
          { message: `${messageOf(error)} The run goes on, and the file keeps its last state.` },
        ]);
      this.isFailing = true;
    }
  }

  private write(study: Study): Promise<void> {
    const { text, attachments = [] } = writeCheckpoint(study);
    const lengths =
      attachments.length > 0
        ? `\n\0${JSON.stringify(attachments.map(({ length }) => length))}\n`
        : "";
    return writeWhole(this.path, text, lengths, ...attachments.map(bytesOf));
  }
}
