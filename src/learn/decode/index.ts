// Lowers the functions of an image, whatever its processor.
import type { DecoderFor } from "../code.js";
import { arm64 } from "./arm64/index.js";
import { codeOf } from "./blocks.js";
import { Callees } from "./callees.js";
import { Explorer } from "./explore.js";
import { x64 } from "./x64/index.js";

export const decoderFor: DecoderFor = (image) => {
  const processor = image.arch === "x64" ? x64(image) : arm64(image);
  const callees = new Callees(image, processor);
  return {
    convention: processor.convention,
    decode(address, limit) {
      if (address % processor.alignment !== 0 || image.regionAt(address) !== "code") return undefined;
      const explored = new Explorer(image, processor, callees, address, limit).explore();
      return explored && codeOf(explored, callees);
    },
    stubAt: callees.stubAt,
  };
};
