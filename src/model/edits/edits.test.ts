import fc from "fast-check";
import { expect, test } from "vitest";
import { writeNative } from "../../formats/native/write.ts";
import { readModel } from "../../formats/read.ts";
import { randomNet } from "../../testing/random-net.ts";
import { Draft } from "../draft.ts";
import { flatten } from "../flatten.ts";
import { detached } from "../subnets/detach.ts";
import { iconified, newInstance } from "../subnets/iconify.ts";
import { aligned, distributed, flipped, moved, rotatedRight } from "./arrange.ts";
import { clustered, merged, newLp } from "./clusters.ts";
import { fragmentOf, pasted } from "./copying.ts";
import { connected, newNode, removal } from "./drawing.ts";
import { NameIndex } from "./properties/name-index.ts";
import { rename } from "./properties/rename.ts";

const onTop = (draft, ...types) =>
  types.flatMap((type) => draft.all(type)).filter(({ subnet }) => !subnet);
const KINDS = ["place", "queueing", "immediate", "exponential", "deterministic", "three-phase"];

/** Each gets the index, some nodes of the top sheet, and a number to choose by. */
const EDITS = {
  draw: (index, _, n) => ({
    put: [newNode(index, undefined, KINDS[n % 6], { x: n % 400, y: n % 300 })],
  }),
  connect({ draft }, _, n) {
    const [place, transition] = ["place", "transition"].map(
      (type) => onTop(draft, type).at(n % onTop(draft, type).length)?.id,
    );
    const kind = ["input", "output", "inhibitor"][n % 3];
    return place && transition
      ? { put: [connected(draft, undefined, { kind, place, transition }, [{ x: 5, y: n % 50 }])] }
      : {};
  },
  move: ({ draft }, nodes, n) => moved(draft, nodes, { x: n % 70, y: -20 }),
  rotate: ({ draft }, nodes) => rotatedRight(draft, nodes),
  flip: ({ draft }, nodes) => flipped(draft, nodes, "x"),
  align: (_, nodes) => aligned(nodes, "y", 0.5),
  distribute: (_, nodes) => distributed(nodes, "x"),
  remove: ({ draft }, nodes) => removal(draft, [nodes[0].id]),
  paste: (index, nodes) => ({
    put: pasted(index, fragmentOf(index, nodes), undefined, { x: 40, y: 40 }),
  }),
  rename: (index, nodes, n) => rename(index, nodes[0], `<née "${n}">`),
  lasso: (index, nodes) =>
    clustered(
      index.draft,
      newLp(index),
      nodes.map(({ id }) => id),
    ),
  merge: ({ draft }) => (draft.all("lp").length > 1 ? merged(draft.all("lp").slice(0, 2)) : {}),
  iconify: (index, nodes, n) => ({ put: iconified(index, nodes, `Part${n}`, []).put }),
  instantiate: (index) => ({
    put: index.draft
      .all("subnet")
      .slice(0, 1)
      .map((subnet) => newInstance(index, undefined, subnet, { x: 0, y: 0 })),
  }),
  detach: (index) =>
    onTop(index.draft, "instance").length > 0
      ? detached(index, onTop(index.draft, "instance")[0], [1, 1])
      : {},
};

function editor(model) {
  const draft = new Draft(model);
  const index = new NameIndex(draft);
  const apply = (change) => {
    const inverse = draft.apply(change);
    index.follow(inverse);
    return inverse;
  };
  const edit = (name, n) => {
    const nodes = onTop(draft, "place", "transition", "instance").filter(
      (_, at) => (n >> (at % 24)) & 1,
    );
    return apply(nodes.length > 0 ? EDITS[name](index, nodes, n) : {});
  };
  return { draft, apply, edit };
}

const number = fc.noBias(fc.nat(2 ** 24));

test("any sequence of edits survives save and open, undoes to the start, and redoes to the end", () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(EDITS)), number), {
    minLength: 5,
    maxLength: 25,
  });
  fc.assert(
    fc.property(randomNet, steps, (model, sequence) => {
      const { draft, apply, edit } = editor(model);
      const inverses = sequence.map(([name, n]) => edit(name, n));
      const end = draft.toModel();
      expect(readModel(new TextEncoder().encode(writeNative(end))).model).toEqual(end);
      const redos = inverses.toReversed().map(apply);
      expect(draft.toModel()).toEqual(model);
      for (const redo of redos.toReversed()) apply(redo);
      expect(draft.toModel()).toEqual(end);
    }),
    { seed: 1, numRuns: 200 },
  );
});

/** The flat net by the last part of each name, in no order. */
function meaningOf(model) {
  const { net, problems } = flatten(model);
  const short = ({ name }) => name.split(".").at(-1);
  const text = (node) =>
    JSON.stringify(node, (key, value) => {
      if (key === "path" || key === "element") return undefined;
      if (key === "name") return short({ name: value });
      if (key === "place") return short(net.places[value]);
      if (key === "queue") return net.queues[value] && short(net.queues[value]);
      const isArcs = ["input", "output", "inhibitor"].includes(key);
      return isArcs ? value.map(text).sort() : value;
    });
  return {
    nodes: [...net.places, ...net.transitions].map(text).sort(),
    errors: problems
      .filter(({ severity }) => severity === "error")
      .map(({ element }) =>
        short({ name: model.elements.find(({ id }) => id === element)?.name ?? "" }),
      ),
  };
}

test("iconifying, again and again, and detaching leave what the net does", () => {
  fc.assert(
    fc.property(randomNet, number, number, (model, first, second) => {
      const { draft, edit } = editor(model);
      for (const [name, n] of [
        ["iconify", first],
        ["iconify", second],
        ["detach", 2 ** 24 - 1],
        ["detach", 2 ** 24 - 1],
      ]) {
        edit(name, n);
        expect(meaningOf(draft.toModel()), name).toEqual(meaningOf(model));
      }
    }),
    { seed: 2, numRuns: 200 },
  );
});
