/** A stack of indices that need a look, each at most once. */
export class Worklist {
  readonly items: Int32Array;
  readonly listed: Uint8Array;
  length = 0;

  constructor(count: number) {
    this.items = new Int32Array(count);
    this.listed = new Uint8Array(count);
  }

  add(item: number): void {
    if (this.listed[item] === 1) return;
    this.listed[item] = 1;
    this.items[this.length++] = item;
  }

  top(): number {
    return this.items[this.length - 1];
  }

  pop(): number {
    const item = this.items[--this.length];
    this.listed[item] = 0;
    return item;
  }
}
