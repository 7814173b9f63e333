// Arrays that C gives: they come whole, no longer than they are, and can be written where C's can.
import { join } from "node:path";
import { expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader, typeCheck } from "../support/index.js";

const HEADER = `
  typedef struct lib_hub lib_hub;
  typedef struct lib_port lib_port;
  typedef struct { int id, load; } lib_slot;
  lib_hub *lib_hub_new(void);
  void lib_hub_free(lib_hub *hub);
  int lib_port_number(const lib_port *port);
  const lib_slot *lib_hub_slots(lib_hub *hub, size_t *count);
  const lib_slot *lib_hub_address(lib_hub *hub, size_t *len);
  const lib_slot *lib_hub_layout(lib_hub *hub, int *n);
  void lib_hub_survey(lib_hub *hub, lib_slot *out, size_t *n);
  const lib_slot *lib_hub_window(lib_hub *hub, int width);
  void lib_hub_get_busy(lib_hub *hub, const lib_slot **slots, int *num_slots);

  void lib_hub_enumerate_entries(lib_hub *hub, uint32_t *entry_count, lib_slot *entries);
  /** \`slots\` may be NULL, to ask how many there are. */
  int lib_hub_list_spare(lib_hub *hub, lib_slot *slots, size_t *count);
  void lib_hub_get_free(lib_hub *hub, lib_slot *slots, size_t *count);
  void lib_hub_get_some(lib_hub *hub, int capacity, int *count, lib_slot *slots);
  void lib_hub_poll(lib_hub *hub, lib_slot *slots, size_t *count);
  void lib_hub_enumerate_ports(lib_hub *hub, uint32_t *port_count, lib_port **ports);
  void lib_hub_get_rates(lib_hub *hub, uint32_t *rate_count, int *rates);

  void *lib_hub_get_data(lib_hub *hub);
  size_t lib_hub_get_size(lib_hub *hub);
  float *lib_hub_levels(lib_hub *hub, size_t *count);
  const float *lib_hub_limits(lib_hub *hub, size_t *count);

  typedef struct { int height, pitch; uint8_t *pixels; int num_tones; lib_slot *slots; int slot_count; } lib_sheet;
  typedef struct { float *weights; int num_layers; int seed; uint8_t *data; size_t data_len; } lib_net;
  lib_sheet *lib_sheet_new(void);
  void lib_sheet_free(lib_sheet *sheet);
  lib_net *lib_net_new(void);
  void lib_net_free(lib_net *net);
  typedef struct { const char *ptr; int n; } lib_word;
  typedef struct { const char *name; size_t size; } lib_file;
  typedef struct { const char *p; ptrdiff_t n; } lib_slice;
  typedef struct { int id; lib_slice title; } lib_book;
  lib_book lib_first_book(void);
  lib_word lib_first_word(void);
  lib_file lib_first_file(void);
  int lib_weigh(const lib_word *word, const lib_file *file);`;
const SOURCE = `
  struct lib_port { int number; };
  struct lib_hub { lib_slot slots[3]; lib_port ports[2]; uint8_t data[4]; float levels[2]; };
  lib_hub *lib_hub_new(void) {
    lib_hub *hub = tracked_alloc(sizeof *hub);
    *hub = (lib_hub){ {{1}, {2}, {3}}, {{80}, {443}} };
    return hub;
  }
  void lib_hub_free(lib_hub *hub) { tracked_free(hub); }
  int lib_port_number(const lib_port *port) { return port->number; }
  const lib_slot *lib_hub_slots(lib_hub *h, size_t *n) { *n = 3; return h->slots; }
  const lib_slot *lib_hub_address(lib_hub *h, size_t *len) { *len = sizeof(lib_slot); return h->slots; }
  const lib_slot *lib_hub_window(lib_hub *h, int width) { return h->slots; }
  void lib_hub_get_busy(lib_hub *h, const lib_slot **slots, int *n) { *slots = h->slots + 1; *n = 2; }
  #define FILL(out, n, total, item) if (!out || *n > total) *n = total; for (size_t i = 0; out && i < *n; i++) out[i] = item
  void lib_hub_enumerate_entries(lib_hub *h, uint32_t *n, lib_slot *out) { FILL(out, n, 3, h->slots[i]); }
  int lib_hub_list_spare(lib_hub *h, lib_slot *out, size_t *n) { FILL(out, n, 2, h->slots[i]); return 7; }
  const lib_slot *lib_hub_layout(lib_hub *h, int *n) { *n = 2; return h->slots; }
  void lib_hub_survey(lib_hub *h, lib_slot *out, size_t *n) { FILL(out, n, 3, h->slots[i]); }
  void lib_hub_get_free(lib_hub *h, lib_slot *out, size_t *n) { FILL(out, n, 3, h->slots[i]); }
  void lib_hub_get_some(lib_hub *h, int room, int *n, lib_slot *out) { *n = room; FILL(out, n, 3, h->slots[i]); }
  void lib_hub_poll(lib_hub *h, lib_slot *out, size_t *n) { FILL(out, n, 3, h->slots[i]); }
  void lib_hub_enumerate_ports(lib_hub *h, uint32_t *n, lib_port **out) { FILL(out, n, 2, &h->ports[i]); }
  void lib_hub_get_rates(lib_hub *h, uint32_t *n, int *out) { FILL(out, n, 2, 50 * (i + 1)); }
  void *lib_hub_get_data(lib_hub *h) { return h->data; }
  size_t lib_hub_get_size(lib_hub *h) { return 4; }
  float *lib_hub_levels(lib_hub *h, size_t *n) { *n = 2; return h->levels; }
  const float *lib_hub_limits(lib_hub *h, size_t *n) { return lib_hub_levels(h, n); }
  static uint8_t pixels[6] = { 1, 2, 3, 4, 5, 6 }, data[2];
  static lib_slot slots[2] = { {8}, {9} };
  static lib_sheet sheet = { 2, 3, pixels, 256, slots, 2 };
  static lib_net net = { (float *)pixels, 99, 0, data, 2 };
  lib_sheet *lib_sheet_new(void) { return &sheet; }
  void lib_sheet_free(lib_sheet *s) {}
  lib_net *lib_net_new(void) { return &net; }
  void lib_net_free(lib_net *n) {}
  lib_book lib_first_book(void) { return (lib_book){ 4, { "EmmaDune", 4 } }; }
  lib_word lib_first_word(void) { return (lib_word){ "onetwo", 3 }; }
  lib_file lib_first_file(void) { return (lib_file){ "a.txt", 1 << 30 }; }
  int lib_weigh(const lib_word *word, const lib_file *file) { return word->n; }`;
const { lib, binding } = await trackedLibrary(HEADER, SOURCE, {
  async: "lib_hub_enumerate_*",
  functions: { lib_hub_window: { result: { length: "width" } } },
  classes: { lib_sheet: { fields: { pixels: { length: ["height", "pitch"] } } } },
});
const ids = (slots) => slots.map(({ id }) => id);

test("the generated code type-checks", () => {
  expect(typeCheck(join(binding.out, "index.ts"))).toBe("");
});

test("structs with a count come whole, with the parts of the result beside them", () => {
  using hub = new lib.Hub();
  const slots = hub.slots();
  expect([ids(slots), slots.result.id, slots.count]).toEqual([[1, 2, 3], 1, 3]);
  expect([ids(hub.getBusy()), ids(hub.window(2))]).toEqual([
    [2, 3],
    [1, 2],
  ]);
  expect(ids(hub.layout())).toEqual([1, 2]);
  expect(Array.isArray(hub.address())).toBe(false);
});

test("each of them holds what it lies in, and ends with it", async () => {
  await collect();
  const last = new lib.Hub().slots()[2];
  await collect();
  expect([last.id, lib.live()]).toEqual([3, 1]);
  const hub = new lib.Hub();
  const slots = hub.slots();
  hub.dispose();
  expect(() => slots[1].id).toThrow(lib.DisposedError);
});

test("a call that counts and then fills gives the list", async () => {
  using hub = new lib.Hub();
  expect([ids(hub.enumerateEntries()), ids(await hub.enumerateEntriesAsync())]).toEqual([
    [1, 2, 3],
    [1, 2, 3],
  ]);
  const { result, slots } = hub.listSpare();
  expect([result, ids(slots)]).toEqual([7, [1, 2]]);
  expect(hub.enumeratePorts().map((port) => port.number())).toEqual([80, 443]);
  expect([hub.getRates(), hub.getRates(new Int32Array(1))]).toEqual([Int32Array.of(50, 100), 1]);
});

test("where nothing says that C takes NULL, the caller gives the room", () => {
  using hub = new lib.Hub();
  const room = [new lib.Slot(), new lib.Slot()];
  expect([hub.getFree.length, hub.getFree(room), ids(room), ids(hub.getFree())]).toEqual([1, 2, [1, 2], [1, 2, 3]]);
  expect(hub.getSome(2, room)).toBe(2);
  expect(() => hub.getSome(3, room)).toThrow(RangeError);
  expect([hub.poll(room), hub.survey(room)]).toEqual([2, 2]);
  expect(() => hub.poll()).toThrow(TypeError);
});

test("storage that C lends can be written", () => {
  using hub = new lib.Hub();
  hub.setData(Uint8Array.of(9, 8));
  hub.setLevels(Float32Array.of(0.5, 2));
  expect([[...hub.getData()], [...hub.limits()], hub.setLimits]).toEqual([[9, 8, 0, 0], [0.5, 2], undefined]);
  expect(() => hub.setData(new Uint8Array(5))).toThrow("has room for 4 elements, not 5");
  expect(() => hub.setLevels(new Float64Array(1))).toThrow(TypeError);
  const net = new lib.Net();
  net.data = Uint8Array.of(4, 5);
  expect([...net.data]).toEqual([4, 5]);
});

test("a field's length comes from a field that counts it, or from the config", () => {
  const sheet = new lib.Sheet();
  expect([[...sheet.pixels], ids(sheet.slotsArray), sheet.slots.id]).toEqual([[1, 2, 3, 4, 5, 6], [8, 9], 8]);
  expect(typeof new lib.Net().weights).toBe("bigint");
});

test("a counted string is read by its count, and a name is not", () => {
  expect([lib.firstWord().ptr, lib.firstFile().name]).toEqual(["one", "a.txt"]);
  expect(lib.firstBook()).toEqual({ id: 4, title: { p: "Emma", n: 4n } });
  expect(lib.weigh({ ptr: "héllo" }, {})).toBe(6);
});

test.each([
  [{ pixel: { length: "pitch" } }, "there is no such field"],
  [{ pixels: { length: "slots" } }, "the length slots is not an integer field"],
  [{ height: { length: "pitch" } }, "only a pointer has a length"],
])("the config %j is refused", async (fields, message) => {
  const header = `#include <stddef.h>\n#include <stdint.h>\n${HEADER}`;
  await expect(analyzeHeader(header, { classes: { lib_sheet: { fields } } })).rejects.toThrow(message);
});
