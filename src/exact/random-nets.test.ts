// `solve` against a dense elimination in integers of 2,200 bits, which shares no code with it.

import fc from "fast-check";
import { expect, test } from "vitest";
import { flatten } from "../model/flatten.ts";
import { errorsIn } from "../model/problem.ts";
import { rated } from "../testing/exact.ts";
import { immediate, modelOf, place, transition } from "../testing/net.ts";
import { solved } from "../testing/solved.ts";
import { exactText } from "./digits.ts";

const PLACES = 6;
const aPlace = fc.nat(PLACES - 1);

/** A move takes one token to another place, perhaps only while a third place is marked, or empty. */
const anyNets = fc.record({
  tokens: fc.array(aPlace, { minLength: 2, maxLength: 3 }),
  moves: fc.array(
    fc.record({
      from: aPlace,
      to: aPlace,
      rate: fc
        .tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: -11, max: 11 }))
        .map(([a, b]) => Number(`${a}e${b}`)),
      kind: fc.constantFrom("single", "single", "infinite", "infinite", "immediate"),
      test: fc.option(fc.tuple(aPlace, fc.boolean()), { freq: 2 }),
    }),
    { minLength: 9, maxLength: 18, size: "max" },
  ),
});

/** In every other net, the tokens start in p0, and those that reach p2 and p3, or p4 and p5, stay there. */
const nets = fc.noBias(fc.tuple(anyNets, fc.boolean())).map(([net, isSplit]) => {
  const confined = (move) =>
    move.from < 2 ? { ...move, test: null } : { ...move, to: move.from ^ 1 };
  return isSplit ? { tokens: net.tokens.map(() => 0), moves: net.moves.map(confined) } : net;
});

const initialOf = (tokens) =>
  Array.from({ length: PLACES }, (_, at) => tokens.filter((each) => each === at).length);

function modelFor({ tokens, moves }) {
  return modelOf(
    initialOf(tokens).map((count, at) => place(`p${at}`, count)),
    moves.flatMap(({ from, to, rate, kind, test }, at) =>
      transition(
        `t${at}`,
        kind === "immediate" ? immediate : rated(rate, kind === "single" ? "1" : "inf"),
        `p${from} -> p${to}`,
        {
          ...(kind === "immediate" && { weight: String(rate) }),
          ...(test && { guard: `#p${test[0]} ${test[1] ? ">" : "=="} 0` }),
        },
      ),
    ),
  );
}

const BITS = 2200n;
const fixed = (value, shift = 0n) => BigInt(value * 2 ** 100) << (BITS - 100n + shift);
const times = (a, b) => (a * b) >> BITS;
const over = (a, b) => (a << BITS) / b;
/** What is below 2^-400 comes from the restarts and from the time in vanishing markings. */
const toNumber = (value) =>
  value >> (BITS - 400n) > 0n ? Number(value >> (BITS - 500n)) / 2 ** 500 : 0;
/** Immediate transitions are 2^700 times as fast as their weights, and the net restarts at the rate 2^-700. */
const EXTREME = 700n;

function reference({ tokens, moves }) {
  const markings = [initialOf(tokens)];
  const edges = [];
  const vanishing = new Set();
  for (const [from, marking] of markings.entries()) {
    const enabled = moves.filter(
      ({ from, test }) => marking[from] > 0 && (!test || marking[test[0]] > 0 === test[1]),
    );
    const urgent = enabled.filter(({ kind }) => kind === "immediate");
    if (urgent.length > 0) vanishing.add(from);
    for (const move of urgent.length > 0 ? urgent : enabled) {
      const next = marking.map((count, at) => count - (at === move.from) + (at === move.to));
      const known = markings.findIndex((each) => String(each) === String(next));
      const servers = BigInt(move.kind === "infinite" ? marking[move.from] : 1);
      const rate = servers * fixed(move.rate, urgent.length > 0 ? EXTREME : 0n);
      edges.push({ from, to: known < 0 ? markings.push(next) - 1 : known, rate, move });
    }
  }
  const size = markings.length;
  const restart = fixed(1, -EXTREME);
  const rows = markings.map((_, row) =>
    Array.from({ length: size + 1 }, (_, at) =>
      at === row || (row === 0 && at === size) ? restart : 0n,
    ),
  );
  for (const { from, to, rate } of edges) {
    rows[from][from] += rate;
    rows[to][from] -= rate;
  }
  for (const [pivot, own] of rows.entries()) {
    for (let at = size; at >= pivot; at--) own[at] = over(own[at], own[pivot]);
    for (const other of rows) {
      if (other === own || other[pivot] === 0n) continue;
      for (let at = size; at >= pivot; at--) other[at] -= times(other[pivot], own[at]);
    }
  }
  const probability = rows.map((row) => row[size]);
  const total = (terms) => toNumber(terms.reduce((all, term) => all + term, 0n));
  return {
    isTimeless: [...vanishing].some((at) => toNumber(probability[at]) > 0),
    tokens: markings[0].map((_, at) =>
      total(markings.map((each, state) => BigInt(each[at]) * probability[state])),
    ),
    throughputs: moves.map((own) =>
      total(
        edges
          .filter(({ move }) => move === own)
          .map(({ from, rate }) => times(probability[from], rate)),
      ),
    ),
    timeToAbsorption: total(
      probability
        .filter((own, at) => !vanishing.has(at) && toNumber(own) === 0)
        .map((own) => over(own, restart)),
    ),
  };
}

test("on random nets, solve equals a dense elimination within its own error estimate", () => {
  const seen = { vanishing: 0, classes: 0, tiny: 0 };
  const check = (net) => {
    // A loop of immediate transitions that the drawing shows is refused before it is solved.
    fc.pre(errorsIn(flatten(modelFor(net)).problems).length === 0);
    const truth = reference(net);
    if (truth.isTimeless) {
      expect(() => solved(modelFor(net))).toThrow(/Time stops/);
      return;
    }
    const { places, transitions, states, fate, relativeError } = solved(modelFor(net));
    const values = [
      ...places.map((row) => row.meanTokens),
      ...transitions.map((row) => row.throughput),
    ];
    [...truth.tokens, ...truth.throughputs].forEach((right, at) => {
      expect(Math.abs(values[at].mean - right)).toBeLessThanOrEqual(values[at].error);
      expect(values[at].error).toBeLessThanOrEqual(1e-10 * right);
      expect(Math.abs(Number(exactText(values[at])) - right)).toBeLessThanOrEqual(5e-6 * right);
    });
    expect(Math.abs(fate.meanTimeToAbsorption - truth.timeToAbsorption)).toBeLessThanOrEqual(
      relativeError * truth.timeToAbsorption,
    );
    seen.vanishing += states.vanishing > 0;
    seen.classes += fate.recurrentClasses > 1;
    seen.tiny += values.some(({ mean }) => mean > 0 && mean < 1e-15);
  };
  fc.assert(fc.property(nets, check), { seed: 1, numRuns: 200 });
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThanOrEqual(10);
});
