import { expect, test } from "vitest";
import { eventsIn } from "./trace-file.ts";

const HEADER = "event,time,name,mode or colour,what,forced";

test.each([
  `${HEADER}\r\n1,0.5,"a,b",gold,fires,forced\r\n`,
  "Event;Time;Name;Mode or colour;What;Forced\n1;0,5;a,b;gold;fires;forced\n;;;;;\n",
  "name\tremark\tevent\ttime\tmode or colour\twhat\tforced\na,b\tlook\t1\t0.5\tgold\tfires\tforced",
  `\uFEFF${HEADER.replaceAll(",", ", ")},\n1, 0.5, "a,b", gold, fires, forced,\n  \n`,
])("a trace is read as %j", (text) => {
  expect([...eventsIn(text)]).toEqual([
    { line: 2, event: 1, time: 0.5, name: "a,b", detail: "gold", isForced: true },
  ]);
});

test.each([
  ["", "This is no trace"],
  ["event,time\n1,2", "This is no trace"],
  [`${HEADER}\n1,0.5,a,,fires,\n2,soon,a,,fires,`, "Line 3"],
  [`${HEADER}\n1,0,5,a,,fires,`, "Line 2"],
])("%j is refused", (text, cause) => {
  expect(() => [...eventsIn(text)]).toThrow(cause);
});
