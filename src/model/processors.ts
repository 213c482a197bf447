/** What a processor is called wherever it shows. A worker that stands in for several has all their numbers. */
export function processorName(...numbers: readonly number[]): string {
  return `Processor${numbers.length > 1 ? "s" : ""} ${numbers.join(", ")}`;
}

/** The colour of a processor, as an index into the theme's series. Their last, grey, is for no processor. */
export function seriesOfProcessor(number: number | undefined): number {
  const grey = 7;
  return number === undefined ? grey : (number - 1) % grey;
}
