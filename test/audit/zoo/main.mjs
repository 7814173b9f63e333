// Each scene makes the calls that one fault would spoil. A comment marks the line that the finding must name.
import * as zoo from "./zoo/index.js";

function penOf(...names) {
  const pen = zoo.pen_new();
  for (const name of names) zoo.pen_add(pen, zoo.animal_new(name));
  return pen;
}

function named(animal) {
  const name = zoo.animal_name(animal);
  animal.dispose();
  return name;
}

function inPen(scene) {
  const pen = penOf("ape", "bat");
  const result = scene(pen);
  pen.dispose();
  return result;
}

function withAnimal(scene) {
  const animal = zoo.animal_new("cat");
  const result = scene(animal);
  animal.dispose();
  return result;
}

function withKeeper(scene) {
  return inPen((pen) => {
    const keeper = zoo.keeper_new();
    zoo.pen_hire(pen, keeper);
    keeper.dispose();
    scene(pen).dispose();
  });
}

export const scenes = {
  mascot: () => named(zoo.zoo_mascot()), // zoo_mascot
  founder: () => [1, 2].map(() => named(zoo.zoo_founder())), // zoo_founder
  first: () => inPen((pen) => [1, 2].map(() => named(zoo.pen_first(pen)))), // pen_first
  breed: () => inPen((pen) => named(zoo.pen_breed(pen))), // pen_breed
  fetch: () => inPen((pen) => named(zoo.pen_fetch(pen))), // pen_fetch
  pop: () => inPen((pen) => named(zoo.pen_pop(pen))), // pen_pop
  twin: () => withAnimal((animal) => named(zoo.animal_twin(animal))), // animal_twin
  cousin: () => withAnimal((animal) => named(zoo.animal_cousin(animal))), // animal_cousin
  visitor: () => [0, 1].map((isKnown) => named(zoo.zoo_visitor(isKnown))), // zoo_visitor
  describe: () => withAnimal((animal) => zoo.animal_describe(animal)), // animal_describe
  badge: () => withAnimal((animal) => zoo.animal_badge(animal)), // animal_badge
  neighbour: () =>
    inPen((pen) => {
      const animal = inPen((other) => zoo.pen_neighbour(pen, other));
      if (!animal.disposed) zoo.animal_name(animal); // pen_neighbour
    }),
  nextDoor: () =>
    inPen((pen) => {
      const traits = inPen((other) => zoo.pen_traits_next_door(pen, other));
      if (!traits.disposed) void traits.legs; // pen_traits_next_door
    }),
  name: () =>
    inPen((pen) => {
      zoo.pen_load(pen, "pen.txt");
      zoo.pen_name(pen, "Aviary"); // pen_name
      return zoo.pen_initial(pen);
    }),
  admit: () => inPen((pen) => withAnimal((animal) => zoo.pen_admit(pen, animal))), // pen_admit
  watch: () =>
    inPen((pen) => {
      withAnimal((animal) => zoo.pen_watch(pen, animal)); // pen_watch
      return zoo.pen_watched_legs(pen);
    }),
  greet: () => inPen((pen) => withAnimal((animal) => zoo.pen_greet(pen, animal))), // pen_greet
  retire: () => withAnimal((animal) => zoo.animal_retire(animal)), // animal_retire
  sell: () => [5, 50].map((price) => withAnimal((animal) => zoo.animal_sell(animal, price))), // animal_sell
  keeper: () => withKeeper((pen) => zoo.pen_keeper(pen)), // pen_keeper
  boss: () => withKeeper((pen) => zoo.pen_boss(pen)), // pen_boss
  label: () =>
    inPen((pen) => {
      zoo.pen_label(pen, "lions"); // pen_label
      withAnimal(() => {});
      return zoo.pen_text(pen);
    }),
  note: () => inPen((pen) => ["a", "b"].map((text) => zoo.pen_note(pen, text)).length), // pen_note
  menu: () => inPen((pen) => zoo.pen_menu(pen, Uint8Array.of(1, 2, 3))), // pen_menu
  tally: () => inPen((pen) => void zoo.pen_tally(...[pen, new Int32Array(1)].slice(0, zoo.pen_tally.length))), // pen_tally
  motto: () => zoo.zoo_motto("feed them"), // zoo_motto
  sizes() {
    try {
      zoo.zoo_sizes(...[new Int32Array(3)].slice(0, zoo.zoo_sizes.length)); // zoo_sizes
    } catch {}
  },
  map: () => zoo.zoo_map(new Uint8Array(process.env.SHORT_MAP ? 6 : 400), 100), // zoo_map

  // Nothing is wrong in these.
  forgotten: () => void [penOf("dog"), zoo.animal_new("eel"), zoo.keeper_new()],
  nobody: () => zoo.keeper_nobody().dispose(),
  pool() {
    for (let round = 0; round < 3; round++)
      for (const ticket of Array.from({ length: 6 }, () => zoo.ticket_new())) ticket.dispose();
  },
  dead: () => inPen((pen) => [zoo.pen_scan(pen, new Uint8Array(40)), zoo.pen_print(pen, new Uint8Array(40))]),
  member: () => inPen((pen) => zoo.pen_traits(pen).legs),
  allocators: () => [named(zoo.animal_from_thread()), named(zoo.animal_aligned())],
  each: () => inPen((pen) => zoo.pen_each(pen, (animal) => withAnimal(() => zoo.animal_name(animal).length))),
  spawn: () => zoo.zoo_spawn(),
  sum: () => zoo.zoo_sum(1, 0.5, 2, 3, 4, 5, 6, 7, 8, 0.25, 1000),
  errno() {
    try {
      zoo.zoo_fail();
    } catch (error) {
      return error.errno;
    }
  },
};

for (const [name, scene] of Object.entries(scenes)) console.log(name, JSON.stringify(scene()));
