// An item that is left pointing to its container, as far as the header shows.
import { expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";

const { lib } = await trackedLibrary(
  `typedef struct lib_album lib_album;
  typedef struct lib_photo { lib_album *parent; int width; } lib_photo;
  typedef struct lib_note lib_note;
  lib_album *lib_album_new(void);
  void lib_album_ref(lib_album *album);
  void lib_album_unref(lib_album *album);
  int lib_album_size(lib_album *album);
  lib_photo *lib_photo_new(void);
  void lib_photo_ref(lib_photo *photo);
  void lib_photo_unref(lib_photo *photo);
  int lib_album_add_photo(lib_album *album, lib_photo *photo);
  lib_note *lib_note_new(void);
  void lib_note_ref(lib_note *note);
  void lib_note_unref(lib_note *note);
  void lib_album_add_note(lib_album *album, lib_note *note);
  void lib_album_insert_note(lib_album *album, lib_note *note);
  lib_album *lib_note_get_album(lib_note *note);`,
  `struct lib_album { int size; };
  struct lib_note { lib_album *album; };
  lib_album *lib_album_new(void) { return tracked_alloc(sizeof(lib_album)); }
  void lib_album_ref(lib_album *a) {}
  void lib_album_unref(lib_album *a) { tracked_free(a); }
  int lib_album_size(lib_album *a) { touch(a); return a->size; }
  lib_photo *lib_photo_new(void) { return tracked_alloc(sizeof(lib_photo)); }
  void lib_photo_ref(lib_photo *p) {}
  void lib_photo_unref(lib_photo *p) { tracked_free(p); }
  int lib_album_add_photo(lib_album *a, lib_photo *p) { if (p->parent) return 0; p->parent = a; return ++a->size; }
  lib_note *lib_note_new(void) { return tracked_alloc(sizeof(lib_note)); }
  void lib_note_ref(lib_note *n) {}
  void lib_note_unref(lib_note *n) { tracked_free(n); }
  void lib_album_add_note(lib_album *a, lib_note *n) { n->album = a; a->size++; }
  void lib_album_insert_note(lib_album *a, lib_note *n) { lib_album_add_note(a, n); }
  lib_album *lib_note_get_album(lib_note *n) { return n->album; }`,
  {
    functions: {
      lib_album_add_photo: { params: { photo: { ownership: "borrowed" } } },
      lib_album_add_note: { params: { note: { ownership: "borrowed" } } },
    },
  },
);

test("it holds the one that its field leads to, and no other", () => {
  const [first, second, photo] = [new lib.Album(), new lib.Album(), new lib.Photo()];
  for (const album of [first, second]) {
    album.addPhoto(photo);
    album.dispose();
  }
  expect([photo.parent.size(), lib.live()]).toEqual([1, 2]);
  photo.dispose();
  expect([lib.live(), lib.faults()]).toEqual([0, 0]);
});

test("it holds the last one that its getter gives, also against the collector", async () => {
  const note = new lib.Note();
  for (let round = 0; round < 3; round++) new lib.Album().addNote(note);
  await collect();
  expect([note.getAlbum().size(), lib.live()]).toEqual([1, 2]);
  note.dispose();
  await collect(() => lib.live() === 0);
  expect([lib.live(), lib.faults()]).toEqual([0, 0]);
});

test("so does one that another container may have taken over", () => {
  using first = new lib.Album();
  const [second, note] = [new lib.Album(), new lib.Note()];
  first.insertNote(note);
  second.insertNote(note);
  second.dispose();
  expect([note.getAlbum().size(), lib.faults()]).toEqual([1, 0]);
});
