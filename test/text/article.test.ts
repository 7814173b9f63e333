import { expect, test } from "vitest";
import { withArticle } from "../../src/text/article.js";

test.each([
  "an item",
  "an Engine",
  "an xmlDoc",
  "an SSL_CTX",
  "an update",
  "a uv_loop",
  "a user",
  "a FILE",
  "a Stream",
  "a db",
])("%s", (expected) => expect(withArticle(expected.split(" ")[1])).toBe(expected));
