// What an editor shows for a member: the header's comment as Markdown, with links that lead somewhere.
import { join } from "node:path";
import fc from "fast-check";
import { ts } from "ts-morph";
import { beforeAll, describe, expect, test } from "vitest";
import { markdown } from "../../src/emit/docs/markdown.js";
import { bind, describeWith } from "../support/index.js";
import { commentWith, readComments } from "./hovers.js";

const HEADER = String.raw`#include <stddef.h>
typedef struct px_image px_image;
#define PX_LIMIT 64

/**
 * px_mode:
 * @PX_MODE_FAST: skips px_image_scale()
 * @PX_MODE_FINE: unlike %PX_MODE_FAST
 *
 * How a #px_image is drawn.
 */
typedef enum { PX_MODE_FAST, PX_MODE_FINE } px_mode;

/**
 * struct px_box - a rectangle
 * @left_edge: where it starts
 */
typedef struct px_box { int left_edge; /** Beyond @p left_edge. */ int right_edge; } px_box;

px_image *px_image_new(void);
void px_image_free(px_image *image);
int px_version(void);

/**
 * \brief Scales \p the_image by \a scale_factor, up to #PX_LIMIT or ::PX_MODE_FINE.
 *
 * Free it with px_image_free(), not \c other_free. See \ref px_version "the version".
 * @code{.c}
 * px_image_scale(a, 2);
 *
 * done(scale_factor);
 * @endcode
 * \default @scale_factor is 1.
 * @note It is \b slow.
 * @see px_image_new
 * @param scale_factor how much, as {@link px_mode} says
 * @retval 1 It grew.
 * @retval 2 It shrank.
 */
unsigned px_image_scale(px_image *the_image, double scale_factor);

/**
 * px_image_fill: (skip)
 * @image: a #px_image
 * @fill_box: (nullable) (transfer none): a #px_box, or %NULL
 *
 * Fills @fill_box of @image, <emphasis>not</emphasis> <literal>a &lt; b</literal>. It prints %lu and %d.
 * |[<!-- language="C" -->
 *   if (a &amp;&amp; b) fill ();
 * ]|
 */
void px_image_fill(px_image *image, const px_box *fill_box);

/**
 * px_image_blur() - Blurs it.
 * @blur_radius: in pixels
 *
 * Return: %PX_LIMIT or how many changed, at most @blur_radius squared
 */
unsigned px_image_blur(px_image *image, unsigned blur_radius);

/*
** APIREF2: Naming Things
** KEYWORDS: {names}
**
** ^(A [name] for [px_image_scale()] or [px_version | the version] is one of:
**
** <ul>
** <li> @VVV, as in <stdio.h>
** <li> <b>x[i] </b>or 2^8
**   <ol><li>nested</ol>
** </ul>)^
**
** <dl><dt>[PX_LIMIT]<dd>The most.</dl>
**
** <table><tr><th>From<th>To
** <tr><td>a|b<td>&rarr; [px_gone()]</table>
**
** <blockquote><pre>
** &nbsp; a &lt; b
** </pre></blockquote>
**
** ^The px_image_name(I,N) routine gives I the name N. The second argument is short.
*/
void px_image_name(px_image *image, int new_name);

/*
** APIREF2: Reading Pixels
**
** <table>
** <tr><td><b>px_image_red</b><td>&rarr;<td>The red part
** <tr><td><b>px_image_green</b><td>&rarr;<td>The green part
** </table>
**
** These routines read one pixel.
**
** The px_image_green() routine is slow. It waits. These routines never fail.
*/
unsigned px_image_red(px_image *image, int at);
unsigned px_image_green(px_image *image, int at);

/* A size is one of:
 * 1. Exact.
 * 2. Rounded, by px_image_round().
 */
void px_image_size(px_image *image, int *width, int *height);
void px_image_round(px_image *image);

// WARNING: it ends */ here. @internal @ts-ignore <i>a</i>/b &#64;ts-nocheck {@link nowhere}
// @example
// x @deprecated no, and px_version() is not ${"`"}version${"`"}.
void px_image_stamp(px_image *image, int version);

__attribute__((deprecated("Use px_image_blur(). @internal */"))) void px_image_smear(px_image *image);
`;

describe.each(["ts", "js"])("as %s", (format) => {
  let binding: Awaited<ReturnType<typeof bind>>;
  const file = (name) => `${name}${format === "ts" ? ".ts" : ".d.ts"}`;
  const about = (text) => commentWith(binding.read(file("index")), text);
  beforeAll(async () => {
    binding = await bind({ name: "px", header: HEADER, options: { format } });
  });

  test("every link resolves, and the header adds no tag", () => {
    const { links, deadLinks, tags, html } = readComments(join(binding.out, file("index")));
    expect({ deadLinks, html }).toEqual({ deadLinks: [], html: [] });
    expect(links).toBeGreaterThan(15);
    expect([...tags].sort()).toEqual(["deprecated", "param", "returns", "throws"]);
    expect(binding.read(file("index")).match(/ @deprecated/g)).toHaveLength(1);
    expect(binding.read(file("index")) + binding.read(file("ffi"))).not.toMatch(/@internal|@ts-/);
  });

  test("Doxygen", () => {
    expect(
      about("Calls `px_image_scale`"),
    ).toBe(`Scales \`this\` by \`scaleFactor\`, up to {@link ffi.PX_LIMIT | LIMIT} or {@link Mode.FINE}.

Free it with {@link Image.dispose}, not \`other_free\`. See {@link version | the version}.

\`\`\`c
px_image_scale(a, 2);

done(scale_factor);
\`\`\`

**Default:** \`scaleFactor\` is 1.

**Note:** It is **slow**.

**See:** {@link Image.new}

Calls \`px_image_scale\`.

@param scaleFactor - how much, as {@link Mode} says
@returns \`1\`: It grew; \`2\`: It shrank.`);
  });

  test("an overload has the description too, and the number of an item goes with the item", () => {
    expect(about("You give `width`, `height`")).toMatch(/^A size is one of:\n1\. Exact\.\n\nCalls `px_image_size`/);
    expect(about("Calls `px_image_round`")).toContain("2. Rounded, by");
  });

  test("gtk-doc and kernel-doc", () => {
    expect(about("Calls `px_image_fill`")).toBe(`Fills \`fillBox\` of \`this\`, *not* \`a < b\`. It prints %lu and %d.

\`\`\`c
if (a && b) fill ();
\`\`\`

Calls \`px_image_fill\`.

@param fillBox - a {@link Box}, or \`NULL\``);
    expect(about("Calls `px_image_blur`")).toBe(`Blurs it.

Calls \`px_image_blur\`.

@param blurRadius - in pixels
@returns \`LIMIT\` or how many changed, at most \`blurRadius\` squared`);
    expect(about("The C type `px_box`")).toBe("a rectangle\n\nThe C type `px_box`.");
    expect(about("From `px_mode`")).toBe("How a {@link Image} is drawn.\n\nFrom `px_mode`.");
    expect(binding.read(file("index"))).toMatch(/\/\*\* unlike \{@link Mode.FAST\} \*\/\s+(readonly )?FINE/);
    expect(binding.read(file("index"))).toMatch(/\/\*\* where it starts \*\/\s+get leftEdge/);
  });

  test("HTML, with links in brackets", () => {
    expect(about("Calls `px_image_name`")).toBe(`Naming Things

A name for {@link Image.scale} or {@link version | the version} is one of:

- \\@VVV, as in \`<stdio.h>\`
- **x[i]** or 2^8
  1. nested

- {@link ffi.PX_LIMIT | LIMIT}: The most.

| From | To |
|---|---|
| a\\|b | -> \`px_gone()\` |

\`\`\`
a < b
\`\`\`

The {@link Image.name} routine gives \`this\` the name \`newName\`. The \`newName\` argument is short.

Calls \`px_image_name\`.`);
  });

  test("a comment on several functions gives each its part, and the way to the rest", () => {
    const line = HEADER.split("\n").findIndex((each) => each.startsWith("unsigned px_image_red")) + 1;
    expect(about("Calls `px_image_red`")).toBe(`The red part.

These routines read one pixel.

These routines never fail.

Calls \`px_image_red\` ([\`px.h:${line}\`](../../px.h#L${line})).`);
    expect(about("Calls `px_image_green`")).toMatch(
      /^The green part.\n\nThe \{@link Image.green\} routine is slow. It waits. These routines never fail.\n\nThese routines read/,
    );
  });

  test("what would be a tag is text", () => {
    expect(about("Calls `px_image_stamp`")).toMatch(
      /^WARNING: it ends \*\\\/ here.*`nowhere`.*and `version\(\)` is not/s,
    );
    expect(about("Calls `px_image_smear`")).toContain("@deprecated Use {@link Image.blur}.");
  });
});

test("the text is the same in any folder, and links hold for several targets", async () => {
  const header = `${HEADER}\n#ifdef _WIN32\nint px_console(void);\n#endif\n/** Not px_console(). */\nint px_terminal(void);`;
  const request = { name: "px", header, options: { targets: ["linux-x64", "win32-x64"], library: "px" } };
  const [one, other] = [await bind(request), await bind(request)];
  expect(one.read("index.ts")).toBe(other.read("index.ts"));
  expect(commentWith(one.read("index.ts"), "Calls `px_terminal`")).toMatch(/^Not \{@link console_?\}\./);
  expect(readComments(join(one.out, "index.ts")).deadLinks).toEqual([]);
});

describeWith(["libsqlite3-dev"], "an installed header", () => {
  test("is named without its path", async () => {
    const binding = await bind({ options: { headers: "sqlite3.h", include: ["sqlite3_column_*"] } });
    const comment = commentWith(binding.read("index.ts"), "Calls `sqlite3_column_int` ");
    expect(comment).toMatch(/^32-bit INTEGER result\.\n\nThese routines return information about a single column/);
    expect(comment).toMatch(/\(`sqlite3\.h:\d+`\)\.$/);
  });
});

test("no markup ends a comment, or makes a tag or a link of its own", () => {
  const marks =
    String.raw`* / @ \ { } [ ] [[ | ( ) ^ # % :: & < > _ a link internal ts-ignore deprecated known known() @code
    @endcode @link @endlink @ref @p \c |[ ]| <b> </b> <i> </i> <ul> <li> </ul> <dd> <pre> </pre> <tt> </tt> <table> <tr>
    <th> <!-- --> &#64; &#42; &#47; &lt; ~~~ http://`.split(/\s+/);
  const text = fc.string({
    unit: fc.constantFrom(...marks, "`", "```", " ", " ", "\n", "\n\n", "\x01", "\r"),
    maxLength: 14,
  });
  const property = fc.property(text, fc.boolean(), fc.boolean(), (source, isGtk, isWiki) => {
    const targetOf = (name) => (name === "known" ? "Known" : undefined);
    const result = markdown(source, { targetOf, isGtk: () => isGtk, isWiki: () => isWiki });
    expect(result).not.toMatch(/\*\/|@internal|@ts-|\{@link(?! Known[ }])/);
    const code = `/**\n * ${result.replaceAll("\n", "\n * ")}\n */\nlet a;`;
    const [statement] = ts.createSourceFile("a.ts", code, ts.ScriptTarget.Latest, true).statements;
    expect(ts.getJSDocTags(statement)).toHaveLength(0);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test.each(["<ul><li>a", "<table><td>", "<tt> ", "<b>a</b> ", "@code ", "[a|"])(
  "a megabyte of %s is cut short",
  (mark) => {
    const result = markdown(mark.repeat(150_000), {
      targetOf: () => undefined,
      isGtk: () => false,
      isWiki: () => true,
    });
    expect(result).toContain("...");
  },
);
