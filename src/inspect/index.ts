export { inspectJson } from "./json.js";
export { inspectTable } from "./table.js";
export { countUnknown, unknownDiagnostics } from "./unknowns.js";
