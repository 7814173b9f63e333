import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  Commit,
  libgit2Init,
  libgit2Shutdown,
  type Oid,
  Repository,
  Revwalk,
  Signature,
} from "./generated/git2/index.js";

const folder = mkdtempSync(join(tmpdir(), "repository-"));
libgit2Init();
{
  using repo = Repository.init(folder, false);
  using author = Signature.now("Example", "example@example.com");

  function commit(text: string, message: string, after?: Oid): Oid {
    writeFileSync(join(folder, "notes.txt"), text);
    using index = repo.index();
    index.addBypath("notes.txt");
    using tree = repo.treeLookup(index.writeTree());
    using parent = after && new Commit(repo, after);
    return repo.commitCreate("HEAD", author, author, null, message, tree, parent ? [parent] : []);
  }
  const first = commit("one\n", "Start the notes");
  commit("one\ntwo\n", "Add a line", first);

  using walk = new Revwalk(repo);
  walk.pushHead();
  for (const id of walk) {
    using each = new Commit(repo, id);
    console.log(`${each.summary()}, by ${each.author()?.name}; parents: ${each.parentcount()}`);
  }
}
libgit2Shutdown();
rmSync(folder, { recursive: true });
