// The residence times of level 5 as CSV, each once. A run that is resumed or made longer goes over old ground
// with the same bits, so what it reports up to the last line of a series is a repeat.

import { csvLine } from "./csv.ts";
import type { Observations } from "./findings.ts";

export const OBSERVATIONS_HEADER = csvLine([
  "point",
  "replication",
  "name",
  "part",
  "colour",
  "time",
  "residence",
]);

/** A time, and how many lines of a series have it. */
interface Position {
  time: number;
  count: number;
}

/** The lines of one row in one run. */
interface Series {
  readonly written: Position;
  /** How far the run itself has come. */
  readonly reported: Position;
}

function step(position: Position, time: number): void {
  position.count = time === position.time ? position.count + 1 : 1;
  position.time = time;
}

export class ObservationRows {
  /** By the fields before the time. */
  private readonly series = new Map<string, Series>();

  /** Takes note of a line that is in the file already, without its line end. */
  remember(line: string): void {
    const last = line.lastIndexOf(",");
    const middle = line.lastIndexOf(",", last - 1);
    step(this.seriesOf(line.slice(0, middle)).written, Number(line.slice(middle + 1, last)));
  }

  csvOf({ point, replication, rows, numbers }: Observations): string {
    const known = new Map<number, [start: string, series: Series]>();
    const find = (row: number): [string, Series] => {
      const { name, kind, colour } = rows[row];
      const start = csvLine([point + 1, replication + 1, name, kind, colour]).slice(0, -2);
      known.set(row, [start, this.seriesOf(start)]);
      return [start, this.seriesOf(start)];
    };
    let text = "";
    for (let at = 0; at < numbers.length; at += 3) {
      const [start, { written, reported }] = known.get(numbers[at]) ?? find(numbers[at]);
      const time = numbers[at + 1];
      step(reported, time);
      if (time < written.time || (time === written.time && reported.count <= written.count))
        continue;
      step(written, time);
      text += `${start},${time},${numbers[at + 2]}\r\n`;
    }
    return text;
  }

  private seriesOf(start: string): Series {
    const series = this.series.get(start) ?? {
      written: { time: -1, count: 0 },
      reported: { time: -1, count: 0 },
    };
    this.series.set(start, series);
    return series;
  }
}
