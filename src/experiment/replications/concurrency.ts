/** Works through indices, so many at a time, and gives the outcomes in their order. */
export async function mapConcurrently<T>(
  from: number,
  to: number,
  concurrency: number,
  work: (index: number) => Promise<T>,
): Promise<T[]> {
  const outcomes = new Array<T>(to - from);
  let next = from;
  const takeTurns = async (): Promise<void> => {
    for (let index = next++; index < to; index = next++) outcomes[index - from] = await work(index);
  };
  await Promise.all(Array.from({ length: Math.min(concurrency, to - from) }, takeTurns));
  return outcomes;
}
