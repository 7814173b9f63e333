import { InputError } from "../../src/diagnostics.js";
import { parse } from "../../src/parse/index.js";
import { preprocess } from "../../src/preprocess/index.js";
import { verify } from "../../src/verify/index.js";
import { requestFor } from "../preprocess/helpers.js";

/** Reads a header, lets `tamper` change the model, and asks a compiler about it. */
export function verifyHeader(files, { cc = undefined, tamper = (_model) => {}, ...changes } = {}) {
  const request = requestFor(files, changes);
  const ignore = () => {};
  const model = parse(preprocess(request, ignore), request.target, {}, ignore);
  const warnings = [];
  tamper(model);
  try {
    return { ...verify(model, request, { cc }, ({ message }) => warnings.push(message)), model, warnings, faults: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { model, warnings, faults: error.diagnostics.map(({ message }) => message) };
  }
}
