// Stand-ins for a compiler's processor headers. Only the types matter: the functions are in no library.
import type { Target } from "../../c/target.js";
import { each, guarded } from "./defines.js";

const X64_HEADERS = /^(?:[a-z]?mmintrin|x86intrin|x86gprintrin|intrin|cpuid|mm_malloc|mm3dnow)\.h$/;
const ARM_HEADERS = /^(?:arm_neon|arm_acle|arm_fp16|arm64_neon|intrin)\.h$/;

function vector(element: string, name: string, size: number): string {
  return `typedef ${element} ${name} __attribute__((__vector_size__(${size})));`;
}

function x64Vectors(): string {
  const ofWidth = (bits: string) =>
    Object.entries({ "": "float", d: "double", i: "long long" })
      .map(([suffix, element]) => vector(element, `__m${bits}${suffix}`, Number(bits) / 8))
      .join("\n");
  const masks = "typedef unsigned char __mmask8; typedef unsigned short __mmask16; typedef unsigned __mmask32;";
  return `${vector("int", "__m64", 8)}\n${each("128 256 512", ofWidth)}${masks} typedef unsigned long long __mmask64;`;
}

function armVectors(): string {
  const elements = `float32 float64 ${each("8 16 32 64", (bits) => `int${bits} uint${bits}`)}`;
  const ofElement = (element: string) =>
    each("8 16", (size) => {
      const lanes = (Number(size) * 8) / Number(element.replace(/\D+/, ""));
      return vector(`${element}_t`, `${element}x${lanes}_t`, Number(size));
    });
  return `#include <stdint.h>\ntypedef float float32_t; typedef double float64_t;\n${each(elements, ofElement)}`;
}

export function intrinsicsHeader(name: string, { arch, os }: Target): string | undefined {
  if (!(arch === "x64" ? X64_HEADERS : ARM_HEADERS).test(name) || (name === "intrin.h" && os !== "win32"))
    return undefined;
  return guarded("__GEN_FACADE_VECTORS", `#include <stddef.h>\n${arch === "x64" ? x64Vectors() : armVectors()}`);
}
