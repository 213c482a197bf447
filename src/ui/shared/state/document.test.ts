import fc from "fast-check";
import { expect, it } from "vitest";
import {
  currentDraft,
  documentJson,
  edit,
  inOneStep,
  openModel,
  redo,
  undo,
  useDocument,
} from "./document.ts";

const layer = (id, name) => ({ type: "layer", id, name });
const id = fc.constantFrom("a", "b", "c", "d");
const change = fc.record({
  put: fc.array(
    fc.tuple(id, fc.string()).map(([key, name]) => layer(key, name)),
    { minLength: 1 },
  ),
  remove: fc.array(id),
});

it("edits made in one step are undone and redone together", () => {
  fc.assert(
    fc.property(fc.array(change, { minLength: 1 }), (changes) => {
      openModel({ name: "", description: "", elements: [layer("a", "first")] });
      edit("before", { put: [layer("b", "second")] });
      const before = documentJson();
      inOneStep(() => {
        for (const each of changes) edit("step", each);
      });
      const after = currentDraft().toModel();
      expect(useDocument.getState().undoSteps).toHaveLength(2);
      undo();
      expect(documentJson()).toBe(before);
      redo();
      expect(currentDraft().toModel()).toEqual(after);
    }),
    { seed: 1 },
  );
});
