import { tutorial } from "./tutorial.js";

tutorial("HarfBuzz shapes a word in a face of FreeType's, which draws it", {
  debian: ["libfreetype-dev", "libharfbuzz-dev", "fonts-dejavu-core"],
  bindings: {
    ft: { headers: "freetype/freetype.h", pkgConfig: "freetype2" },
    hb: { headers: ["hb.h", "hb-ft.h"], pkgConfig: "harfbuzz" },
  },
  library: "libfreetype",
  program: `
    import * as ft from "./ft/index.js";
    import * as hb from "./hb/index.js";

    {
      using library = new ft.Library();
      using face = new ft.Face(library, "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", 0);
      face.setPixelSizes(0, 40);
      using font = hb.Font.ftCreateReferenced(face);
      using buffer = new hb.Buffer();
      buffer.addUtf8("fin", 0, -1);
      buffer.guessSegmentProperties();
      await collect();
      font.shape(buffer, []);
      const [infos, positions] = [buffer.getGlyphInfos(), buffer.getGlyphPositions()];
      for (const [index, { codepoint, cluster }] of infos.entries()) {
        await collect();
        face.loadGlyph(codepoint, ft.Load.RENDER);
        const { bufferArray: pixels, rows, pitch } = face.glyph!.bitmap;
        const letter = [..."\\ufb01n"].findIndex((each) => face.getCharIndex(each.charCodeAt(0)) === codepoint);
        console.log(letter, cluster, positions[index]!.xAdvance > 0, pixels!.length === rows * pitch, pixels!.includes(255));
      }
    }`,
  prints: "0 0 true true true\n1 2 true true true\n",
});
