import { Json } from "./generated/cJSON/index.js";

using recipe = Json.createObject();
recipe.addStringToObject("name", "Crêpe");

// The tree takes these over: from here on, disposing it frees them too.
const steps = Json.createArray();
for (const step of ["mix", "rest", "fry"]) steps.addItemToArray(Json.createString(step));
recipe.addItemToObject("steps", steps);
recipe.addItemToObject("minutes", Json.createIntArray(Int32Array.of(5, 30, 2)));

const text = recipe.printUnformatted();
console.log(text);

using parsed = Json.parse(text);
console.log(parsed.getObjectItem("steps")?.getArrayItem(2)?.getStringValue());
