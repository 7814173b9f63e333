// A small sample of bench/audit/flips.ts.
import { expect } from "vitest";
import { trialsOf } from "../../bench/audit/experiment.js";
import { testWith } from "../support/index.js";

const SAMPLE = ["zip_source_buffer_create", "zip_file_add", "zip_fopen"];

testWith(
  ["libzip-dev"],
  "faults that are planted in the libzip tutorial are named, and --fix leads back",
  async () => {
    const trials = [];
    for await (const trial of trialsOf("libzip", (flip) => SAMPLE.includes(flip.function)))
      if (!trial.isVoid) trials.push(trial);
    expect(trials.filter(({ isNamed, leadsBack }) => !isNamed || !leadsBack)).toEqual([]);
    expect(trials.map(({ flip }) => flip.sort)).toEqual(
      expect.arrayContaining(["owned to borrowed", "consumed to borrowed", "kept to not kept"]),
    );
  },
  300_000,
);
