// What each format's reader finds, and the image that answers questions from it.
import type { Target } from "../c/target.js";
import { type Image, type Import, type Region, THREAD_STORAGE } from "./image.js";

export interface Span {
  address: number;
  size: number;
}

export interface Segment extends Span {
  /** What the file holds of it. */
  bytes: Buffer;
}

export interface Layout {
  dependencies: string[];
  searchFolders: string[];
  segments: Segment[];
  /** The first that holds an address counts. */
  regions: (Span & { region: Region })[];
  /** May throw on a damaged table. */
  exported(symbol: string): number | Import | undefined;
  pointers: Map<number, number | Import>;
  /** Pointers that only the loader writes, even where it leaves them writable. */
  importSlots: Set<number>;
  starts: number[];
}

/** Far more than a linker makes. Each question about an address walks the list. */
export const MOST_SPANS = 512;
const THREAD_STORAGE_REACH = 1 << 23;
const NO_BYTES = Buffer.alloc(0);

export function imageOf(layout: Layout, { os, arch }: Pick<Target, "os" | "arch">): Image | undefined {
  const { dependencies, searchFolders, segments, regions, pointers, importSlots } = layout;
  if (Math.max(segments.length, regions.length) > MOST_SPANS) return undefined;
  if (segments.some(isMisplaced) || regions.some(isMisplaced)) return undefined;
  const starts = Float64Array.from(layout.starts).sort();
  const startBefore = (address: number): number | undefined => {
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((starts[middle] as number) <= address) low = middle + 1;
      else high = middle;
    }
    return starts[low - 1];
  };
  return {
    os,
    arch,
    dependencies,
    searchFolders,
    exported(symbol) {
      try {
        return layout.exported(symbol);
      } catch {
        return undefined;
      }
    },
    regionAt(address) {
      const region = spanAt(regions, address)?.region;
      if (region === "writable" && importSlots.has(address)) return "constant";
      return region ?? (Math.abs(address - THREAD_STORAGE) < THREAD_STORAGE_REACH ? "writable" : undefined);
    },
    bytesAt: (address) => bytesIn(segments, address),
    pointerAt: (address) => pointers.get(address),
    startsFunction: (address) => startBefore(address) === address,
    startBefore,
  };
}

function isMisplaced({ address, size }: Span): boolean {
  return address < 0 || size < 0 || address + size > THREAD_STORAGE - THREAD_STORAGE_REACH;
}

function spanAt<T extends Span>(spans: T[], address: number): T | undefined {
  for (const span of spans) if (address >= span.address && address < span.address + span.size) return span;
  return undefined;
}

export function bytesIn(segments: Segment[], address: number): Buffer {
  const segment = spanAt(segments, address);
  return segment ? segment.bytes.subarray(address - segment.address) : NO_BYTES;
}

/** Exact up to 53 bits, which every real address and size is. */
export function wordAt(bytes: Buffer, offset: number): number {
  return bytes.readInt32LE(offset + 4) * 2 ** 32 + bytes.readUInt32LE(offset);
}
