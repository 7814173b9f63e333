// The flips that no verdict tells: that C really keeps an argument, or writes so much, is in the library's manual.
import type { ParamOverride } from "../../src/config/options.js";
import type { Flip } from "./plan.js";

function param(
  sort: string,
  kind: Flip["kind"],
  name: string,
  slot: string,
  setting: ParamOverride,
  program?: string,
): Flip {
  return { sort, kind, function: name, slot, planted: { params: { [slot]: setting } }, program };
}

const letGo = (name: string, slot: string, program?: string): Flip =>
  param("kept to not kept", "kept", name, slot, { kept: false }, program);
const oneNumber = (name: string, slot: string, program?: string): Flip =>
  param("array to one number", "overrun", name, slot, { direction: "out" }, program);

/** Each part is borrowed from the context alone, and so seems to outlive its geometry. */
function outliving(name: string, wkt: string, part: string, use: string): Flip {
  const program = `
    import { Context } from "./geos/index.js";
    using context = new Context();
    using reader = context.wktReaderCreateR();
    const whole = context.wktReaderReadR(reader, "${wkt}");
    const part = context.${part};
    whole.dispose();
    if (!part.disposed) context.${use}(part);`;
  return {
    sort: "wrong lender",
    kind: "use-after-free",
    function: name,
    slot: "result",
    planted: { result: { borrowedFrom: [0] } },
    program,
  };
}

const POLYGON = "POLYGON ((0 0, 9 0, 9 9, 0 0), (5 1, 8 1, 8 4, 5 1))";

const READ_PNG = `
  import { FORMAT_RGBA, Image, nullptr } from "./png/index.js";
  using written = new Image({ width: 3, height: 2, format: FORMAT_RGBA });
  written.writeToFile("dots.png", 0, new Uint8Array(24), 0, nullptr);
  using image = new Image();
  image.beginReadFromFile("dots.png");
  const stride = image.finishRead.length === 4 ? [0] : [];
  image.finishRead(nullptr, new Uint8Array(24), ...stride, nullptr);`;

/** By the tutorial, and the folder of its binding. */
export const LISTED: Record<string, Flip[]> = {
  "geos geos": [
    outliving("GEOSGetExteriorRing_r", POLYGON, "getExteriorRingR(whole)", "geomTypeIdR"),
    outliving("GEOSGetInteriorRingN_r", POLYGON, "getInteriorRingNR(whole, 0)", "geomTypeIdR"),
    outliving("GEOSGetGeometryN_r", "MULTIPOINT (1 2, 3 4)", "getGeometryNR(whole, 1)", "geomTypeIdR"),
    oneNumber(
      "GEOSCoordSeq_copyToBuffer_r",
      "buf",
      `import { Context } from "./geos/index.js";
      using context = new Context();
      using points = context.coordSeqCreateR(4, 2);
      context.coordSeqCopyToBufferR(points, ...[new Float64Array(8), 0, 0].slice(4 - context.coordSeqCopyToBufferR.length));`,
    ),
  ],
  "libarchive archive": [letGo("archive_write_open_memory", "_buffer"), letGo("archive_read_open_memory", "buff")],
  "libzip zip": [letGo("zip_source_buffer", "1"), letGo("zip_source_buffer_create", "0")],
  "pcre2 pcre2": [letGo("pcre2_match", "1")],
  "libpng png": [
    {
      ...param("longer rows", "overrun", "png_image_finish_read", "row_stride", { value: 16 }, READ_PNG),
      slot: "buffer",
    },
  ],
};
