import type { Target } from "../../c/target.js";
import type { Binding } from "../../config/binding.js";
import type { LibraryFile, LibrarySpec } from "../../emit/library-spec.js";
import type { Library } from "./finder.js";
import type { LibraryPlan } from "./index.js";
import { libraryFileName } from "./installed.js";

/** What the generated code is told. The user's own sources come before other libraries, a mere shim after them. */
export function librarySpec(binding: Binding, { built, existing }: LibraryPlan, target: Target): LibrarySpec {
  const ordered = binding.sources.length > 0 ? [built, ...existing] : [...existing, built];
  const libraries = ordered.flatMap((library) => (library ? fileOf(library, target) : []));
  return { name: binding.name, libraries, loading: binding.loading };
}

function fileOf({ name, soname, relativePath }: Library, target: Target): LibraryFile {
  const names = soname ? [soname, ...(soname.includes(".framework/") ? [] : [libraryFileName(name, target)])] : [];
  return { name, candidates: [...new Set([...(relativePath ? [relativePath] : []), ...names])] };
}
