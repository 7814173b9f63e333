import type { ConstructorDeclarationStructure, OptionalKind } from "ts-morph";
import { productOf, returnedParams } from "../../infer/facade/call.js";
import type { Construction, FacadeClass, Member } from "../../infer/facade/model.js";
import { stringLiteral } from "../text.js";
import { docsOf, memberDocs } from "./docs.js";
import { type FacadeFile, unique } from "./file.js";
import { overloadDocs, parametersOfOverload } from "./overloads.js";
import { presetting } from "./presets.js";
import { declared, forwarded, type Parameter, parametersOf } from "./signature.js";
import { recordOf, releaseFunction } from "./values.js";

type Constructor = OptionalKind<ConstructorDeclarationStructure>;
type ByFactory = Construction & { kind: "factory" };

export function constructorOf(owner: FacadeClass, construction: Construction, file: FacadeFile): Constructor {
  if (construction.kind === "fields") return fromFields(owner, construction.defaults, file);
  const { factory, fold } = construction;
  const parameters = parametersOf(factory, file);
  const start = (made: string): string[] => {
    const mayBeNull = productOf(factory.call)?.nullable || factory.call.nothing;
    const checked = mayBeNull ? file.call("orThrow", made, stringLiteral(factory.call.function.name)) : made;
    const { idleTimeout } = owner;
    return [
      `super(${idleTimeout === undefined ? checked : file.call("closingWhenIdle", owner.name, idleTimeout, `() => ${checked}`)});`,
    ];
  };
  const make = `${owner.name}.${factory.name}`;
  const forms = [
    ...(factory.call.overloads ?? [])
      .filter(({ call }) => productOf(call)?.class === owner && returnedParams(call).length === (call.result ? 0 : 1))
      .map((each) => ({
        docs: overloadDocs(each),
        parameters: parametersOfOverload(factory, each, file).map(declared),
      })),
    { docs: memberDocs(factory, file), parameters: parameters.map(declared) },
  ];
  const rest = [{ name: "args", type: "unknown[]", isRestParameter: true }];
  if (!fold && forms.length > 1) {
    const types = parameters.map(({ type }) => type).join(", ");
    return { overloads: forms, parameters: rest, statements: start(`${make}(...(args as [${types}]))`) };
  }
  if (!fold)
    return { docs: forms[0]?.docs, parameters, statements: start(`${make}(${forwarded(parameters).join(", ")})`) };

  const inner = parametersOf(fold.factory, file);
  const step = fold.through.name;
  return {
    overloads: [...forms, foldedOverload(construction, inner, parameters.slice(1), file)],
    parameters: rest,
    statements: start(file.call("folded", "args", step, inner.length, `${step}.${fold.factory.name}`, make)),
  };
}

function foldedOverload(
  { factory, fold }: ByFactory,
  inner: Parameter[],
  rest: Parameter[],
  file: FacadeFile,
): { docs: string[]; parameters: Parameter[] } {
  const names = new Set(inner.map(({ name }) => name));
  const renamed = rest.map((each) => ({ ...declared(each), name: unique(each.name, (name) => names.has(name)) }));
  const leading = inner.map((each) => ({
    ...declared(each),
    ...(renamed.some((other) => !other.hasQuestionToken) && { hasQuestionToken: false }),
  }));
  const [first, second] = [fold?.factory.call.function.name, factory.call.function.name];
  return {
    docs: docsOf(
      `Calls \`${first}\` and then \`${second}\`. The ${fold?.through.name} in between is released for you.`,
      `@throws A {@link ${file.useType("NativeError")}} when either fails.`,
    ),
    parameters: [...leading, ...renamed],
  };
}

function fromFields(owner: FacadeClass, defaults: Member | undefined, file: FacadeFile): Constructor {
  const clear = owner.storage?.clear && releaseFunction(owner.storage.clear, { file, argument: () => "null" });
  const made = defaults
    ? `${owner.name}.${defaults.name}()`
    : file.call("holding", owner.name, `${recordOf(owner, file)}.alloc()`, clear);
  const presets = defaults ? [] : presetting(owner, "this", file);
  const start = defaults
    ? `Starts from what \`${defaults.call.function.name}\` sets.`
    : `Starts with every field zero${presets.length > 0 ? ", but for its version or size" : ""}.`;
  if (!owner.fieldsName) return { docs: docsOf(start), statements: [`super(${made});`, ...presets] };
  return {
    docs: docsOf(start),
    parameters: [{ name: "fields", type: owner.fieldsName, initializer: "{}" }],
    statements: [`super(${made});`, ...presets, `${file.call("assignFields", "this", "fields")};`],
  };
}
