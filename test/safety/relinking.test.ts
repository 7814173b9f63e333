// The caller relinks the nodes of something that the library frees.
import { afterEach, expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { typeCheck } from "../support/index.js";

const { lib, binding } = await trackedLibrary(
  `typedef struct lib_node { struct lib_node *next; int id; } lib_node;
  typedef struct lib_chain { lib_node *head, *spare, *tail; } lib_chain;
  typedef struct lib_queue lib_queue;
  typedef struct lib_ring { lib_node *head; } lib_ring;
  typedef struct lib_branch { struct lib_branch *left, *right; } lib_branch;
  typedef struct lib_tree { lib_branch *root; } lib_tree;
  int lib_node_id(const lib_node *node);
  int lib_branch_is_leaf(const lib_branch *branch);
  lib_chain *lib_chain_new(void);
  int lib_chain_digits(const lib_chain *chain);
  void lib_chain_free(lib_chain *chain);
  lib_queue *lib_queue_new(void);
  lib_node *lib_queue_get_first(lib_queue *queue);
  void lib_queue_free(lib_queue *queue);
  lib_ring *lib_ring_new(void);
  void lib_ring_free(lib_ring *ring);
  lib_tree *lib_tree_new(void);
  void lib_tree_free(lib_tree *tree);`,
  `static lib_node *nodes(int id, int last) {
    lib_node *n = tracked_alloc(sizeof *n);
    *n = (lib_node){ id < last ? nodes(id + 1, last) : 0, id };
    return n;
  }
  static void drop(lib_node *n, lib_node *stop) { for (int most = 9; n != stop && most--; n = n->next) tracked_free(n); }
  static void prune(lib_branch *b) { if (b) { prune(b->left); prune(b->right); tracked_free(b); } }
  int lib_node_id(const lib_node *n) { return n->id; }
  int lib_branch_is_leaf(const lib_branch *b) { return !b->left; }
  lib_chain *lib_chain_new(void) { lib_chain *c = tracked_alloc(sizeof *c); c->head = nodes(1, 4); c->spare = nodes(5, 5); c->tail = c->head->next->next->next; return c; }
  int lib_chain_digits(const lib_chain *c) { int n = 0; for (lib_node *p = c->head; p; p = p->next) n = 10 * n + p->id; return n; }
  void lib_chain_free(lib_chain *c) { drop(c->head, 0); drop(c->spare, 0); tracked_free(c); }
  struct lib_queue { lib_node *head; };
  lib_queue *lib_queue_new(void) { lib_queue *q = tracked_alloc(sizeof *q); q->head = nodes(1, 2); return q; }
  lib_node *lib_queue_get_first(lib_queue *q) { return q->head; }
  void lib_queue_free(lib_queue *q) { drop(q->head, 0); tracked_free(q); }
  lib_ring *lib_ring_new(void) { lib_ring *r = tracked_alloc(sizeof *r); r->head = nodes(1, 3); r->head->next->next->next = r->head; return r; }
  void lib_ring_free(lib_ring *r) { drop(r->head->next, r->head); tracked_free(r->head); tracked_free(r); }
  lib_tree *lib_tree_new(void) { lib_tree *t = tracked_alloc(sizeof *t); t->root = tracked_alloc(16); t->root->left = tracked_alloc(16); return t; }
  void lib_tree_free(lib_tree *t) { prune(t->root); tracked_free(t); }`,
);

afterEach(() => expect([lib.live(), lib.faults()]).toEqual([0, 0]));

test("a cycle is freed once, also by the collector", async () => {
  (() => {
    const [chain, queue] = [new lib.Chain(), new lib.Queue()];
    chain.tail.next = chain.head.next;
    expect(chain.tail.next.id()).toBe(2);
    queue.getFirst().next.next = queue.getFirst();
    queue.dispose();
  })();
  await collect(() => lib.live() === 0);
});

test("so is a node that two links lead to", () => {
  using chain = new lib.Chain();
  using tree = new lib.Tree();
  chain.tail.next = chain.spare;
  tree.root.right = tree.root.left;
  expect(chain.digits()).toBe(12345);
});

test("a new order may pass through a cycle, and a ring stays one", () => {
  using chain = new lib.Chain();
  using ring = new lib.Ring();
  for (const { head } of [chain, ring]) {
    const [second, third, rest] = [head.next, head.next.next, head.next.next.next];
    head.next = third;
    third.next = second;
    second.next = rest;
  }
  expect(chain.digits()).toBe(1324);
});

test("the façade type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});
