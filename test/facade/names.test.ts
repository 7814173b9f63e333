import { describe, expect, test } from "vitest";
import { analyzeHeader, bind, typeCheck } from "../support/index.js";

/** `Class#method`, `Class.factory`, `new Class=factory` and plain functions, sorted. */
async function names(header: string, options = {}) {
  const { facade } = await analyzeHeader(header, options);
  const ofClasses = facade.classes.flatMap(({ name, members, construction }) => [
    ...members.map((member) => `${name}${member.kind === "static" ? "." : "#"}${member.name}`),
    ...(construction?.kind === "factory" ? [`new ${name}=${construction.factory.name}`] : []),
  ]);
  return [...ofClasses, ...facade.functions.map(({ name }) => name)].sort().join(" ");
}

test.each([
  ["a lone function", "int px_sum(int a, int b);", "sum"],
  ["a verb is no prefix", "int get_width(void); int get_height(void);", "getHeight getWidth"],
  [
    "snake case",
    "typedef struct px_image_t px_image_t; px_image_t *px_image_create(void); px_image_t *px_image_create_sized(int); void px_image_destroy(px_image_t *); int px_image_get_width(px_image_t *);",
    "Image#getWidth Image.create Image.createSized new Image=create",
  ],
  [
    "a prefix that runs into the words",
    "typedef struct QXconn QXconn; QXconn *QXopen(void); void QXclose(QXconn *); int QXsendAll(QXconn *);",
    "Conn#sendAll Conn.open new Conn=open",
  ],
  [
    "Pascal case and a pointer typedef",
    "typedef struct Opaque *AVPlayerRef; AVPlayerRef AVPlayerCreate(void); void AVPlayerRelease(AVPlayerRef); void AVPlayerPlay(AVPlayerRef); int AVVersion(void);",
    "Player#play Player.create new Player=create version",
  ],
  [
    "a prefix that is the class",
    "typedef struct counter counter; counter *counter_new(void); void counter_free(counter *); int counter_next(counter *);",
    "Counter#next Counter.new new Counter=new",
  ],
  [
    "a child",
    `typedef struct vk_pool vk_pool; typedef struct vk_item vk_item; vk_pool *vk_pool_new(void); void vk_pool_free(vk_pool *);
     vk_item *vk_item_new(vk_pool *); void vk_item_free(vk_item *);`,
    "Item.new Pool#itemNew Pool.new new Item=new new Pool=new",
  ],
  [
    "equally plain producers give no constructor",
    "typedef struct px_fill px_fill; px_fill *px_fill_new_flat(int); px_fill *px_fill_new_round(int, int); void px_fill_free(px_fill *);",
    "Fill.newFlat Fill.newRound",
  ],
  [
    "globals, reserved words and the members of every class",
    `typedef struct px_map px_map; px_map *px_map_new(void); void px_map_free(px_map *);
     int px_map_share(px_map *); int px_map_then(px_map *); int px_delete(int); int px_then(void);`,
    "PxMap#mapShare PxMap#mapThen PxMap.new new PxMap=new pxDelete pxThen",
  ],
])("%s", async (_, header, want) => {
  expect(await names(header)).toBe(want);
});

test("collisions are settled the same in any order", async () => {
  const declarations = ["int px_get_x(void);", "int px_getX(void);", "int px_get__x(void);", "int px_y(void);"];
  const [forwards, backwards] = await Promise.all(
    [declarations, declarations.toReversed()].map(async (each) => {
      const { facade } = await analyzeHeader(each.join("\n"));
      return Object.fromEntries(facade.functions.map(({ name, call }) => [call.function.name, name]));
    }),
  );
  expect(forwards).toEqual({ px_get_x: "px_get_x", px_getX: "px_getX", px_get__x: "px_get__x", px_y: "y" });
  expect(backwards).toEqual(forwards);
});

describe("the config", () => {
  const header = `typedef struct px_image px_image; px_image *px_image_new(void); px_image *px_image_load(const char *);
    void px_image_free(px_image *); int px_image_width(px_image *); int px_scale(int by, px_image *image);`;

  test("renames, moves and chooses the constructor", async () => {
    const classes = { px_image: { name: "Picture", create: "px_image_load" } };
    const functions = { px_image_width: { name: "across", class: false }, px_scale: { class: "px_image" } };
    expect(await names(header, { classes, functions })).toBe(
      "Picture#scale Picture.load Picture.new across new Picture=load",
    );
    expect(await names(header, { prefix: [] })).toContain("PxImage#width");
  });

  test.each([
    [{ functions: { px_image_width: { name: "dispose" } } }, "is reserved"],
    [{ classes: { px_image: { create: "px_scale" } } }, "does not give just one"],
    [{ classes: { px_image: { fold: true } } }, "does not take a handle"],
    [{ names: { PX_NOTHING: "x" } }, "no such enum"],
    [{ errors: { message: "px_scale" } }, "does not give a message"],
    [{ functions: { px_scale: { params: { by: { value: "PX_TWO" } } } } }, "no constant named PX_TWO"],
    [{ functions: { px_scale: { params: { by: { enum: "px_mode" } } } } }, "no enum or family"],
    [{ functions: { px_image_new: { fails: "zero" } } }, "not an integer"],
  ])("refuses %j", async (options, message) => {
    await expect(names(header, options)).rejects.toThrow(message);
  });
});

test("enums, flags and families of constants", async () => {
  const binding = await bind({
    header: `
      typedef enum { PX_FORMAT_8BIT, PX_FORMAT_RGB = 5 } px_format_t;
      enum px_open_flags { PX_OPEN_READ = 1, PX_OPEN_WRITE = 2 };
      #define PX_MODE_FAST 0
      #define PX_MODE_SMALL 1
      #define PX_TITLE "px"
      #define PX_MAX_WIDTH 9
      #define PX_MAX_HEIGHT 8
      int px_use(px_format_t format, enum px_open_flags flags, int mode);`,
  });
  const { Format, OpenFlags, Mode, MODE_SMALL, TITLE, Max } = await binding.index();
  expect([Format, OpenFlags, Mode, MODE_SMALL, TITLE, Max]).toEqual([
    { FORMAT_8BIT: 0, RGB: 5, FORMAT_RGB: 5 },
    { READ: 1, WRITE: 2 },
    { FAST: 0, SMALL: 1 },
    1,
    "px",
    undefined,
  ]);
  expect(binding.read("index.ts")).toContain("use(format: Format, flags: OpenFlags, mode: Mode): number");
});

test("names from the header never hide what generated code needs", async () => {
  const binding = await bind({
    header: `
      typedef struct Handle Handle; typedef struct Call { int pointer, __proto__, constructor; } Call;
      Handle *own(const char *take, int call, int result, int status, int ffi); void Handle_free(Handle *self);
      char *borrow(Handle *self, int *readText, int (*lender)(Handle *lender, void *error), void *errno_);
      typedef struct { int x; } string; typedef enum { A, B } number; void unknown(string *text, number n);
      int setErrno(const Call *fields, int undefined, int arguments);`,
    options: { async: "*" },
  });
  expect(typeCheck(binding.out)).toBe("");
});

test("comments become TSDoc that matches the façade's parameters", async () => {
  const binding = await bind({
    header: `
      typedef struct px_image px_image;
      /**
       * \\brief Reads \\p length bytes.
       * @param[out] out the new image
       * @param file_name where from
       * @param data the bytes
       * @param length how many
       * @return 0 on success
       * @deprecated Use load.
       */
      int px_image_read(px_image **out, const char *file_name, const void *data, unsigned long length);
      void px_image_free(px_image *image);
      char *px_mystery(int which);`,
    options: { functions: { px_mystery: { result: { ownership: "unknown" } } } },
  });
  const text = binding.read("index.ts").replace(/^ *\* ?/gm, "");
  expect(text).toContain(
    [
      "Reads `length` bytes.\n\nCalls `px_image_read`.\n",
      "It assumes that C does not keep `fileName`.\n",
      "@param fileName - where from",
      "@param data - the bytes. It is not copied, and is kept alive after the call.",
      "@returns the new image",
      "@throws A {@link NativeError} when it fails.",
      "@deprecated Use load.",
    ].join("\n"),
  );
  expect(text).toContain("Calls `px_mystery`. The ownership of the result is unknown, so it is not released.");
});
