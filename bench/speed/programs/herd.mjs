// As many calls as the argument says, with 100,000 live objects: half are the program's, and half a container's.
import { Cow, Herd } from "./generated/herd/index.js";

const HALF = 50_000;
const herd = new Herd();
const cows = Array.from({ length: HALF }, (_, index) => new Cow(index));
for (let index = 0; index < HALF; index++) herd.add(new Cow(index));

const food = new Uint8Array(100);
let sum = 0;
for (let calls = 4 * HALF, turn = 0; calls < Number(process.argv[2]); calls += 8, turn = (turn + 7919) % HALF) {
  if (calls % 1_000_000 === 0) globalThis.gc?.();
  cows[turn].dispose();
  const cow = new Cow(turn);
  cows[turn] = cow;
  sum += cow.weight() + cow.weight() + herd.get(turn).weight() + cow.answersTo("Daisy") + cow.eat(food);
}
for (const cow of cows) cow.dispose();
herd.dispose();
console.log(sum);
