// What a call does to a struct that stays the caller's: it sets it up, or frees a part of it.

import type { MethodDeclarationStructure, OptionalKind } from "ts-morph";
import type { FacadeClass } from "../../infer/facade/model.js";
import { stringLiteral } from "../text.js";
import type { CallSite } from "./call-site.js";
import { docsOf } from "./docs.js";
import type { FacadeFile } from "./file.js";
import type { Transfer } from "./handing.js";
import { presetting } from "./presets.js";
import { recordOf, releaseFunction } from "./values.js";

export function blankFactory(owner: FacadeClass, file: FacadeFile): OptionalKind<MethodDeclarationStructure>[] {
  const { name, blankName, fieldsName } = owner;
  if (!blankName) return [];
  const blank = `${file.imports.use("blank", "blankStruct")}(${name}, ${recordOf(owner, file)}.alloc())`;
  return [
    {
      isStatic: true,
      name: blankName,
      docs: docsOf("Makes one that no initialiser has seen, so that you can set fields first. Then call one on it."),
      parameters: [{ name: "fields", type: fieldsName, initializer: "{}" }],
      returnType: name,
      statements: [
        `const made$ = ${blank};`,
        ...presetting(owner, "made$", file),
        `return ${file.call("assignFields", "made$", "fields")};`,
      ],
    },
  ];
}

export function changesInPlace(site: CallSite): Transfer[] {
  const { call, file, body } = site;
  const { setsUp, freesParts } = call;
  const changes: Transfer[] = [];
  if (setsUp) {
    const clear = setsUp.clear ? releaseFunction(setsUp.clear, site) : "undefined";
    const args = [site.object(setsUp.of), clear, ...setsUp.parents.map(site.object)];
    const statement = () => `${file.imports.use("blank", "markSetUp")}(${args.join(", ")});`;
    changes.push({ waits: true, keptOnFailure: true, statement });
  }
  if (freesParts) {
    const args = [site.object(freesParts.of), ...(freesParts.getter ? [stringLiteral(freesParts.getter)] : [])];
    const settle = body.define("markFreedParts", `${file.imports.use("parts", "freeingParts")}(${args.join(", ")})`);
    changes.push({ waits: false, keptOnFailure: false, statement: () => `${settle}();` });
  }
  return changes;
}
