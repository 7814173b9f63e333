import { readFileSync } from "node:fs";
import { normalize, posix } from "node:path";
import { backend } from "../backend/index.js";
import { type BundlerMessage, joinedMessage } from "./message.js";
import { browserFault, type Session } from "./session.js";

/** What is used of the plugin context of Rollup, Rolldown and Vite. */
interface Context {
  addWatchFile(path: string): void;
  emitFile(file: { type: "asset"; fileName: string; source: Uint8Array }): string;
  error(message: BundlerMessage): never;
}

type Bundle = Record<string, { fileName: string; moduleIds?: string[] }>;

const BROWSER_FORMAT = /^(iife|umd|amd|system)/;

/** The hooks that the three share, beyond those of the session. */
export function rollupLikeHooks(session: Session) {
  return {
    async buildStart(this: Context): Promise<void> {
      for (const path of await session.start()) this.addWatchFile(path);
      if (session.unreported.length > 0) this.error(joinedMessage(session.unreported));
    },

    resolveId(id: string, importer: string | undefined): { id: string; external: true } | null {
      const isExternal = id === backend.package || (id.startsWith("node:") && session.isGenerated(importer ?? ""));
      return isExternal ? { id, external: true } : null;
    },

    /** A library goes beside each chunk that opens it, since the code looks relative to itself. */
    generateBundle(this: Context, { format }: { format: string }, bundle: Bundle): void {
      const emitted = new Set<string>();
      for (const chunk of Object.values(bundle)) {
        for (const id of chunk.moduleIds ?? []) {
          const assets = session.assets.get(normalize(id));
          if (assets && BROWSER_FORMAT.test(format)) {
            this.error(joinedMessage([browserFault(chunk.fileName, 'set the output format to "es" or "cjs"')]));
          }
          for (const { name, path } of assets ?? []) {
            const fileName = posix.join(posix.dirname(chunk.fileName), name);
            if (!emitted.has(fileName)) this.emitFile({ type: "asset", fileName, source: readFileSync(path) });
            emitted.add(fileName);
          }
        }
      }
    },
  };
}
