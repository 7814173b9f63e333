// Which argument of a call is the container, and which may end up inside it.
import { words } from "../../words.js";
import type { Library } from "../library.js";
import { paramName, type Site } from "../site.js";

const CONTAINER = /^(parent|container|owner|into|dest|dst)$/;

/** The handle that a function acts on: one named as a container, or else the first. */
export function receiverOf(fn: Site["fn"], library: Library): Site | undefined {
  const { handles } = library.api.signature(fn);
  return (
    handles.find((site) => !site.constant && words(paramName(site)).some((word) => CONTAINER.test(word))) ?? handles[0]
  );
}

/** Where an argument lives on once it has been taken over. */
export function heirOf(site: Site, library: Library): { adoptedBy?: number } {
  const receiver = receiverOf(site.fn, library);
  return receiver && receiver.at !== site.at ? { adoptedBy: receiver.at as number } : {};
}

/** The arguments that a function could take over: the writable handles beside its receiver, or else writable memory. */
export function transferable(fn: Site["fn"], library: Library): Site[] {
  const { inputs, handles, outputs } = library.api.signature(fn);
  const receiver = outputs.some(({ handle }) => handle) && handles.length === 1 ? undefined : receiverOf(fn, library);
  const others = inputs.filter((site) => site !== receiver && !site.constant);
  const objects = others.filter(({ handle }) => handle);
  return objects.length > 0
    ? objects
    : others.filter(
        (site) => !/^(user_?)?(data|arg|ctx)_?(ptr)?$|len|size/i.test(paramName(site)) || others.length === 1,
      );
}
