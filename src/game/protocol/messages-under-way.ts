import type { TokenMessage } from "./frame.ts";

interface Entry {
  readonly message: TokenMessage;
  readonly sender: number;
  readonly receiver: number;
  isTakenIn: boolean;
  /** Its sender has rolled back, and may yet find that it stands. */
  isInDoubt: boolean;
}

/** The token messages between processors, from their sending until no rollback can bring them back. */
export class MessagesUnderWay {
  private readonly entries = new Map<string, Entry>();

  get all(): TokenMessage[] {
    return [...this.entries.values()].flatMap((entry) =>
      entry.isTakenIn || entry.isInDoubt ? [] : entry.message,
    );
  }

  /** Returns whether it goes out. Lazy cancellation does not send again what it has sent before. */
  send(key: string, message: TokenMessage, sender: number, receiver: number): boolean {
    const known = this.entries.get(`${key} ${receiver}`);
    const isKnown = known?.isInDoubt === true && known.message.arrives === message.arrives;
    const isTakenIn = isKnown && known.isTakenIn;
    this.entries.set(`${key} ${receiver}`, {
      message,
      sender,
      receiver,
      isTakenIn,
      isInDoubt: false,
    });
    return !isKnown;
  }

  takeIn(key: string, receiver: number): TokenMessage | undefined {
    const entry = this.entries.get(`${key} ${receiver}`);
    if (entry) entry.isTakenIn = true;
    return entry?.message;
  }

  rollBack(processor: number, time: number): void {
    for (const entry of this.entries.values()) {
      if (entry.sender === processor && entry.message.sent >= time) entry.isInDoubt = true;
      if (entry.receiver === processor && entry.message.arrives >= time) entry.isTakenIn = false;
    }
  }

  /** Everything before this time is final. */
  commit(time: number): void {
    for (const [key, { message }] of this.entries)
      if (message.arrives < time) this.entries.delete(key);
  }
}
