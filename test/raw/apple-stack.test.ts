// Apple's arm64 cannot be run here. It packs the stack, so a record of floats goes there as single floats.
import { expect, test, vi } from "vitest";
import { fromArm64Stack, onArm64Stack, toArm64Stack } from "../../templates/backend-koffi-arm64.js";

test.each([
  ["darwin", ["f32", "f32", "f32"]],
  ["linux", ["f64[1]", "f64[1]"]],
])("on %s, three floats that no longer fit go as %j", (platform, pieces) => {
  using _ = vi.spyOn(process, "platform", "get").mockReturnValue(platform);
  const slots = onArm64Stack([...Array(6).fill("f64"), "f32[3]", "f32"], 1);
  // Two registers that are left over, and the word by which koffi is off.
  expect(slots.slice(6).map(({ type }) => type)).toEqual(["f64", "f64", "f64", ...pieces, "f32"]);
  const args = [1, 2, 3, 4, 5, 6, { head: new Uint8Array(Float32Array.of(7, 8, 9).buffer) }, 10];
  expect(fromArm64Stack(slots, toArm64Stack(slots, args))).toEqual(args);
});
