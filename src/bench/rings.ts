import { writeNative } from "../formats/native/write.ts";
import { ring } from "../testing/exact.ts";

/** `part` is given each stage and the one after it. */
function each(stages: number, part: (at: number, next: number) => string): string {
  return Array.from({ length: stages }, (_, at) => part(at, (at + 1) % stages)).join("\n");
}

function pnml(stages: number): string {
  const drawn = (name: string, x: number): string =>
    `<name><text>${name}</text></name><graphics><position x="${x}" y="0"/></graphics>`;
  const objects = each(
    stages,
    (at, next) => `<place id="p${at}">${drawn(`P${at}`, 200 * at)}</place>
<transition id="t${at}">${drawn(`T${at}`, 200 * at + 100)}</transition>
<arc id="i${at}" source="p${at}" target="t${at}"/><arc id="o${at}" source="t${at}" target="p${next}"/>`,
  );
  return `<pnml><net id="ring"><page id="page">${objects}</page></net></pnml>`;
}

function pnpro(stages: number): string {
  const nodes = each(
    stages,
    (at) => `<place name="P${at}" marking="1" x="${10 * at}.0" y="0.0"/>
<transition name="T${at}" type="EXP" delay="2.0" x="${10 * at + 5}.0" y="0.0"/>`,
  );
  const edges = each(
    stages,
    (at, next) => `<arc tail="P${at}" head="T${at}" kind="INPUT"/>
<arc tail="T${at}" head="P${next}" kind="OUTPUT"/>`,
  );
  return `<project name="ring" version="121"><gspn name="ring"><nodes>${nodes}</nodes><edges>${edges}</edges></gspn></project>`;
}

function net(stages: number): string {
  const position = (at: number): string => `${at}.000000 1.000000`;
  const places = each(stages, (at) => `P${at} 1 ${position(at)} ${position(at)} 0`);
  const transitions = each(
    stages,
    (at, next) =>
      `T${at} 2.000000e+00 1 0 1 1 ${position(at)} ${position(at)} ${position(at)} 0\n 1 ${at + 1} 0 0\n 1\n 1 ${next + 1} 0 0\n 0`,
  );
  return `|0|\n|\nf 0 ${stages} 0 ${stages} 0 0 0\n${places}\n${transitions}\n`;
}

function qpe(stages: number): string {
  const link = (from: string, to: string): string =>
    `<connection source-id="${from}" target-id="${to}" count="1"/>`;
  const queues = each(stages, (at) => `<queue id="q${at}" name="Q${at}" strategy="FCFS"/>`);
  const places = each(
    stages,
    (at) => `<place id="p${at}" name="P${at}" type="queueing-place" queue-ref="q${at}"><color-refs>
<color-ref id="r${at}" color-id="c" distribution-function="Exponential" lambda="2"/></color-refs></place>`,
  );
  const transitions = each(
    stages,
    (at, next) => `<transition id="t${at}" name="T${at}"><modes><mode id="m${at}"/></modes>
<connections>${link(`r${at}`, `m${at}`)}${link(`m${at}`, `r${next}`)}</connections></transition>`,
  );
  const arcs = each(stages, (at, next) => link(`p${at}`, `t${at}`) + link(`t${at}`, `p${next}`));
  return `<net qpme-version="2.1.0"><colors><color id="c" name="job"/></colors><queues>${queues}</queues>
<places>${places}</places><transitions>${transitions}</transitions><connections>${arcs}</connections></net>`;
}

/** The text of a ring of places and transitions in each format that is read. */
export const RINGS = new Map<string, (stages: number) => string>([
  [".petri.json", (stages) => writeNative(ring(Array(stages).fill(2), 1).model)],
  [".pnml", pnml],
  [".PNPRO", pnpro],
  [".net", net],
  [".qpe", qpe],
]);
