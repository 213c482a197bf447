/** The numbers that a core reads and writes while it is saved or loaded. */
export class StateBuffer {
  numbers: Float64Array = new Float64Array(0);
  at = 0;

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
