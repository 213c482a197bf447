import fc from "fast-check";
import { expect, test } from "vitest";
import { distanceToLine, inPolygon } from "../../model/geometry/plane.ts";
import { hullShape } from "./hull-shape.ts";

/** How far a point lies outside what the shape paints; at most 0 inside. */
function gap({ polygons, radius }, point) {
  const windings = polygons.filter((polygon) => polygon.length > 2 && inPolygon(point, polygon));
  if (windings.length % 2 === 1) return -radius;
  return Math.min(...polygons.map((each) => distanceToLine(point, [...each, each[0]]))) - radius;
}

test("a hull holds its nodes and touches no other, however they are mixed", () => {
  const node = fc.record({ column: fc.nat(9), row: fc.nat(9), isOwn: fc.boolean() });
  const nodes = fc.uniqueArray(node, {
    selector: ({ column, row }) => 10 * row + column,
    minLength: 2,
    maxLength: 70,
  });
  fc.assert(
    fc.property(nodes, fc.constantFrom(60, 100, 240), (all, pitch) => {
      const [own, strangers] = [true, false].map((wanted) =>
        all.flatMap(({ column, row, isOwn }) =>
          isOwn === wanted ? { x: column * pitch, y: row * pitch } : [],
        ),
      );
      fc.pre(own.length > 0);
      const shape = hullShape(own, strangers);
      for (const point of own) expect(gap(shape, point)).toBeLessThanOrEqual(-18);
      for (const point of strangers) expect(gap(shape, point)).toBeGreaterThan(18);
    }),
    { seed: 17, numRuns: 300 },
  );
});
