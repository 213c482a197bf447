/** Told now and then what a long analysis is doing. `fraction` is absent if the end is not known. */
export type Progress = (text: string, fraction?: number) => void;

export const NO_PROGRESS: Progress = () => undefined;

export function grouped(count: number): string {
  return count.toLocaleString("en");
}
