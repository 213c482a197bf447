/** The numbers that a core reads and writes while it is saved or loaded. */
export class StateBuffer {
  numbers: Float64Array = new Float64Array(0);
  at = 0;

  /** What `save` has the core write can then be read. */
  filledBy(save: () => void): this {
    this.at = 0;
    save();
    this.at = 0;
    return this;
  }

  /** Lets `load` have the core read these. */
  feed(numbers: Iterable<number>, load: () => void): void {
    this.at = 0;
    for (const number of numbers) this.write(number);
    this.at = 0;
    load();
  }

  read(): number {
    return this.numbers[this.at++];
  }

  write(value: number): void {
    if (this.at === this.numbers.length) {
      const longer = new Float64Array(Math.max(1024, 2 * this.at));
      longer.set(this.numbers);
      this.numbers = longer;
    }
    this.numbers[this.at++] = value;
  }
}
