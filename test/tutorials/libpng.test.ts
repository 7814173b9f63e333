import { tutorial } from "./tutorial.js";

tutorial("libpng's simplified API writes an image and reads it back", {
  debian: ["libpng-dev"],
  bindings: { png: { headers: "png.h" } },
  library: "libpng",
  program: `
    import { FORMAT_RGBA, Image, nullptr } from "./png/index.js";

    const pixels = Uint8Array.from({ length: 24 }, (_, index) => 255 - index);
    using written = new Image({ width: 3, height: 2, format: FORMAT_RGBA });
    console.log(written.writeToFile("dots.png", 0, pixels, 0, nullptr));
    await collect();

    using image = new Image();
    console.log(image.beginReadFromFile("dots.png"), image.width, image.height);
    await collect();
    image.format = FORMAT_RGBA;
    const back = new Uint8Array(image.width * image.height * 4);
    console.log(image.finishRead(nullptr, back, 0, nullptr), String(back) === String(pixels));

    using missing = new Image();
    console.log(missing.beginReadFromFile("none.png"), missing.message);`,
  prints: "1\n1 3 2\n1 true\n0 No such file or directory\n",
});
