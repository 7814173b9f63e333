// What may point somewhere holds it.
import { expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { typeCheck } from "../support/index.js";

const { lib, binding } = await trackedLibrary(
  `typedef struct lib_world lib_world;
  typedef struct lib_house lib_house;
  typedef struct lib_room lib_room;
  typedef struct lib_lamp lib_lamp;
  typedef struct { int width, depth; } lib_area;
  typedef struct { const char *street; int number; lib_area area; } lib_address;
  typedef struct { const void *where[2]; } lib_mark;
  typedef struct { const char *rest; } lib_scanner;
  typedef int (*lib_job)(void);
  typedef void (*lib_release_fn)(void *hint, void *bytes);
  lib_world *lib_world_new(void);
  void lib_world_free(lib_world *world);
  lib_house *lib_house_new(void);
  void lib_house_free(lib_house *house);
  const lib_room *lib_get_hall(lib_world *world, int floor, const lib_house *house);
  int lib_room_size(const lib_room *room);
  lib_lamp *lib_lamp_new(const lib_room *room);
  void lib_lamp_free(lib_lamp *lamp);
  void lib_house_get_address(const lib_house *house, lib_address *out);
  lib_address lib_address_at(const char *street);
  int lib_address_initial(const lib_address *address);
  lib_mark lib_house_mark(const lib_house *house);
  lib_mark lib_mark_step(lib_mark mark);
  int lib_mark_read(lib_mark mark);
  void lib_scanner_skip(lib_scanner *scanner, const char *words);
  /** The house must outlive the world. */
  void lib_survey(const lib_house *house, lib_world *world);
  /** Reads it lazily, so bytes has to stay valid. */
  void lib_world_learn(lib_world *world, const uint8_t *bytes, size_t length);
  lib_lamp *lib_lamp_over(lib_world *, const void *, uint64_t);
  void lib_world_defun(lib_world *world, lib_job job);
  void lib_world_set_timeout(lib_world *world, int delay, lib_job job);
  int lib_world_work(lib_world *world, int index);
  void lib_world_mail(lib_world *world, void *bytes, size_t length, void *hint, lib_release_fn release);
  int lib_deliver(void);`,
  `struct lib_world { int count; lib_job jobs[200]; };
  struct lib_house { char street[8]; };
  #define MAKE(T) T *T##_new(void) { return tracked_alloc(sizeof(T)); } void T##_free(T *p) { tracked_free(p); }
  MAKE(lib_world) MAKE(lib_house)
  const lib_room *lib_get_hall(lib_world *world, int floor, const lib_house *house) { return (const void *)house; }
  int lib_room_size(const lib_room *room) { touch(room); return 12; }
  lib_lamp *lib_lamp_new(const lib_room *room) { return tracked_alloc(1); }
  void lib_lamp_free(lib_lamp *lamp) { tracked_free(lamp); }
  void lib_house_get_address(const lib_house *house, lib_address *out) { *out = (lib_address){ house->street, 7, { 3, 4 } }; }
  lib_address lib_address_at(const char *street) { return (lib_address){ street }; }
  int lib_address_initial(const lib_address *address) { return address->street[0]; }
  lib_mark lib_house_mark(const lib_house *house) { return (lib_mark){ { house } }; }
  lib_mark lib_mark_step(lib_mark mark) { return mark; }
  int lib_mark_read(lib_mark mark) { touch(mark.where[0]); return 1; }
  void lib_scanner_skip(lib_scanner *scanner, const char *words) { scanner->rest = strchr(words, ' ') + 1; }
  void lib_survey(const lib_house *house, lib_world *world) {}
  void lib_world_learn(lib_world *world, const uint8_t *bytes, size_t length) {}
  lib_lamp *lib_lamp_over(lib_world *world, const void *bytes, uint64_t length) { return tracked_alloc(1); }
  void lib_world_defun(lib_world *world, lib_job job) { world->jobs[world->count++ % 200] = job; }
  void lib_world_set_timeout(lib_world *world, int delay, lib_job job) { lib_world_defun(world, job); }
  int lib_world_work(lib_world *world, int index) { return world->jobs[index](); }
  static void *mailed; static lib_release_fn on_delivery;
  void lib_world_mail(lib_world *world, void *bytes, size_t length, void *hint, lib_release_fn release) { mailed = bytes; on_delivery = release; }
  int lib_deliver(void) { int first = *(uint8_t *)mailed; on_delivery(0, mailed); return first; }`,
);

/** Gives `use` a buffer, and holds nothing of it. */
function lent(use) {
  const bytes = new Uint8Array(64).fill(9);
  return { result: use(bytes), memory: new WeakRef(bytes.buffer) };
}

test("the generated code type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});

test("a borrowed result depends on a handle in any position, and so does what is made from it", async () => {
  using world = new lib.World();
  const hall = world.getHall(0, new lib.House());
  await collect();
  expect([hall.size(), lib.faults()]).toEqual([12, 0]);

  const house = new lib.House();
  const room = world.getHall(0, house);
  const lamp = new lib.Lamp(room);
  const live = lib.live();
  house.dispose();
  expect(() => room.size()).toThrow(lib.DisposedError);
  expect(lib.live()).toBe(live);
  lamp.dispose();
  expect(lib.live()).toBe(live - 2);
});

test("a filled struct's pointers end with its handle, and its numbers do not", () => {
  const house = new lib.House();
  const address = house.getAddress();
  const live = lib.live();
  house.dispose();
  expect([address.number, address.area.depth, lib.live()]).toEqual([7, 4, live - 1]);
  expect(() => address.street).toThrow(lib.DisposedError);
  expect(() => address.initial()).toThrow(lib.DisposedError);
});

test("a struct with no class passes its handles on to the next", async () => {
  const mark = lib.markStep(new lib.House().mark());
  await collect();
  expect([lib.markRead(mark), lib.faults()]).toEqual([1, 0]);
  const house = new lib.House();
  const stale = lib.markStep(house.mark());
  house.dispose();
  expect(() => lib.markRead(stale)).toThrow(lib.DisposedError);
});

test("a struct holds the strings of the call that gave or filled it", async () => {
  const [street, scanner] = ["Long Lane ".repeat(500), new lib.Scanner()];
  const address = lib.Address.at(street);
  scanner.skip(street);
  await collect();
  for (let round = 0; round < 50; round++) lib.Address.at("x".repeat(5000));
  expect([address.street, scanner.rest]).toEqual([street, street.slice(5)]);
});

test("what a comment says must last does, however often the call is made", async () => {
  const world = new lib.World();
  const [first, second] = [lent((bytes) => world.learn(bytes)), lent((bytes) => world.learn(bytes))];
  const houses = [new lib.House(), new lib.House()];
  for (const house of houses) house.survey(world);
  await collect();
  const live = lib.live();
  for (const house of houses) house.dispose();
  expect([first.memory.deref()?.byteLength, second.memory.deref()?.byteLength, lib.live()]).toEqual([64, 64, live]);
  world.dispose();
  expect(lib.live()).toBe(live - 3);
});

test("what a producer makes holds its buffer, whatever the producer is called", async () => {
  using world = new lib.World();
  const { result, memory } = lent((bytes) => world.lampOver(bytes, bytes.length));
  await collect();
  expect(memory.deref()?.byteLength).toBe(64);
  result.dispose();
});

test("a closure stays where nothing says that the next replaces it, and slots still do not run out", () => {
  using world = new lib.World();
  for (let index = 0; index < 100; index++) world.defun(() => index);
  for (let index = 100; index < 200; index++) world.setTimeout(5, () => index);
  const all = Array.from({ length: 200 }, (_, index) => index);
  expect(all.map((index) => world.work(index))).toEqual(all);
  for (let index = 0; index < 10_000; index++) world.defun(() => index);
  expect(world.work(0)).toBe(9800);
});

test("data and its destructor outlive the handle, until C calls the destructor", async () => {
  let calls = 0;
  const world = new lib.World();
  const { memory } = lent((bytes) => world.mail(bytes, () => void calls++));
  world.dispose();
  await collect();
  expect([memory.deref()?.byteLength, lib.deliver(), calls]).toEqual([64, 9, 1]);
  await collect(() => false, 3);
  expect(memory.deref()).toBeUndefined();
});
