import { Database, NativeError, ROW, UTF8 } from "./generated/sqlite3/index.js";

using db = new Database(":memory:");
db.exec("CREATE TABLE files (name TEXT UNIQUE, content BLOB)");

db.createFunction("shout", 1, UTF8, (context, [name]) => {
  context.resultText(`${name?.text()?.toUpperCase()}!`);
});

using insert = db.prepareV2("INSERT INTO files VALUES (?, ?)");
function add(name: string, content: Uint8Array) {
  insert.reset();
  insert.bindText(1, name);
  insert.bindBlob(2, content);
  insert.step();
}
add("café.bin", Uint8Array.of(0, 1, 254, 255));
add("note.txt", new TextEncoder().encode("hi"));

using select = db.prepareV2("SELECT shout(name), content FROM files ORDER BY name");
while (select.step() === ROW) {
  console.log(select.columnText(0), select.columnBlob(1)?.join());
}

try {
  add("note.txt", new Uint8Array());
} catch (error) {
  if (!(error instanceof NativeError)) throw error;
  console.log(error.code, error.libraryMessage);
}
