import { createRequire } from "node:module";
import { ROW, Sqlite3 } from "./generated/sqlite3/index.js";
import { race } from "./loops.mjs";

const Database = createRequire(import.meta.url)(process.argv[2]);
const ROWS = 100_000;
const RESET = "DROP TABLE IF EXISTS t; CREATE TABLE t (id INTEGER, name TEXT, score REAL); BEGIN";
const [INSERT, SELECT] = ["INSERT INTO t VALUES (?, ?, ?)", "SELECT id, name, score FROM t"];
const [db, peer] = [new Sqlite3(":memory:"), new Database(":memory:")];

const inserts = race(
  7,
  ROWS,
  () => {
    db.exec(RESET);
    const insert = db.prepareV2(INSERT);
    for (let n = 0; n < ROWS; n++) {
      insert.bindInt(1, n);
      insert.bindText(2, `name ${n % 10}`);
      insert.bindDouble(3, 0.5);
      insert.step();
      insert.reset();
    }
    insert.dispose();
    db.exec("COMMIT");
    return Number(db.lastInsertRowid());
  },
  () => {
    peer.exec(RESET);
    const insert = peer.prepare(INSERT);
    let last;
    for (let n = 0; n < ROWS; n++) last = insert.run(n, `name ${n % 10}`, 0.5);
    peer.exec("COMMIT");
    return last.lastInsertRowid;
  },
);

const reads = race(
  7,
  (ROWS * (ROWS - 1)) / 2 + ROWS * 6.5,
  () => {
    const select = db.prepareV2(SELECT);
    let total = 0;
    while (select.step() === ROW) total += select.columnInt(0) + select.columnText(1).length + select.columnDouble(2);
    select.dispose();
    return total;
  },
  () => {
    let total = 0;
    for (const [id, name, score] of peer.prepare(SELECT).raw().all()) total += id + name.length + score;
    return total;
  },
);
console.log(JSON.stringify({ inserts, reads }));
