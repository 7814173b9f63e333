import { expect } from "vitest";
import { librariesOf, measure, summarize } from "../../../bench/ownership/measure.js";
import { testWith } from "../../support/index.js";

const libraries = librariesOf("development");

testWith(
  libraries.map(({ debian }) => debian),
  "precision and recall on the labelled libraries",
  () => {
    const { precision, recall, owned } = summarize(libraries.map((library) => measure("development", library)));
    expect(owned).toBeGreaterThan(500);
    expect(precision).toBeGreaterThanOrEqual(0.99);
    expect(recall).toBeGreaterThanOrEqual(0.9);
  },
);
