import { expect, test } from "vitest";
import { Throttle } from "../parallel/time-warp/throttle.ts";
import { ArimaForecast, fitArima, portmanteau } from "./arima.ts";

/** Of mean 0 and variance 1. */
function noise(length, seed = 1) {
  let state = seed;
  const uniform = () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    return (state >>> 8) / 2 ** 24;
  };
  return Array.from(
    { length },
    () => Array.from({ length: 12 }, uniform).reduce((a, b) => a + b) - 6,
  );
}

function arma(phi, theta, length) {
  const [errors, series] = [noise(length), []];
  const past = (weights, values, at) =>
    weights.reduce((sum, weight, lag) => sum + weight * (values[at - lag - 1] ?? 0), 0);
  for (const [at, error] of errors.entries())
    series.push(error + past(phi, series, at) + past(theta, errors, at));
  return series.map((value) => value + 10);
}

test.each([
  [[], [0.5, 0.3, 0.2, 0.4]],
  [[0.5, -0.4, 0.3], []],
  [[0.6], [0.4]],
])(
  "the orders and weights of AR %j and MA %j are found, as of Ferscha's two arrival processes",
  (phi, theta) => {
    const series = arma(phi, theta, 4000);
    const model = fitArima(series);
    // Four standard errors of a weight are about 0.07.
    const near = (weights) =>
      weights.map((weight) => expect.toSatisfy((found) => Math.abs(found - weight) < 0.07));
    expect(model).toMatchObject({ differences: 0, phi: near(phi), theta: near(theta) });
    expect(model.confidence).toBeGreaterThan(0.001);
    const forecast = new ArimaForecast(model);
    const squares = series.reduce((sum, value, at) => {
      const error = at > 50 ? value - forecast.next : 0;
      forecast.observe(value);
      return sum + error ** 2;
    }, 0);
    expect(squares / series.length).toBeCloseTo(1, 0.8);
  },
);

test("a random walk is differenced", () => {
  let sum = 0;
  const walk = noise(1000).map((step) => {
    sum += step;
    return sum;
  });
  expect(fitArima(walk)).toMatchObject({ differences: 1, phi: [], theta: [] });
});

test("the Portmanteau test rejects one white noise in twenty, and any correlated series", () => {
  const whole = noise(100_000);
  const rejected = Array.from({ length: 500 }, (_, at) =>
    portmanteau(whole.slice(200 * at, 200 * at + 200), 0),
  ).filter((p) => p < 0.05);
  // 25, with a standard error of 5.
  expect(Math.abs(rejected.length - 25)).toBeLessThan(20);
  expect(
    portmanteau(
      arma([0.5], [], 200).map((value) => value - 10),
      0,
    ),
  ).toBeLessThan(1e-4);
});

test("the throttle is conservative when arrivals are regular, and optimistic when they are not", () => {
  const after = (gaps) => {
    const throttle = new Throttle();
    let time = 0;
    for (const gap of gaps) {
      time += gap;
      throttle.arrived(1, time);
    }
    return (ahead) => throttle.chance(time + ahead, time);
  };
  const regular = after(Array.from({ length: 100 }, (_, at) => (at % 2 ? 3 : 1)));
  expect([regular(0.9), regular(1.1)]).toEqual([1, 0]);
  const irregular = after(noise(100).map((each) => each ** 2));
  expect(irregular(1.1)).toBeGreaterThan(0.2);
  expect(irregular(50)).toBeLessThan(1e-6);
});
