/**
 * The strongly connected components that can be reached from `roots`, each after those that it leads to. Within one,
 * a node comes after those that a depth-first walk reached from it. It does not recurse, since chains of calls are long.
 */
export function componentsOf<Node>(roots: readonly Node[], nextOf: (node: Node) => readonly Node[]): Node[][] {
  interface Visit {
    node: Node;
    next: readonly Node[];
    taken: number;
    order: number;
    lowest: number;
    placed: boolean;
    /** How many were finished and not yet placed when it began. */
    waiting: number;
  }
  const visits = new Map<Node, Visit>();
  const components: Node[][] = [];
  const finished: Visit[] = [];
  const path: Visit[] = [];
  const enter = (node: Node): void => {
    const order = visits.size;
    const visit = { node, next: nextOf(node), taken: 0, order, lowest: order, placed: false, waiting: finished.length };
    visits.set(node, visit);
    path.push(visit);
  };
  for (const root of roots) {
    if (!visits.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      if (visit.taken < visit.next.length) {
        const node = visit.next[visit.taken++] as Node;
        const seen = visits.get(node);
        if (!seen) enter(node);
        else if (!seen.placed) visit.lowest = Math.min(visit.lowest, seen.order);
        continue;
      }
      path.pop();
      finished.push(visit);
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest < visit.order) continue;
      const members = finished.splice(visit.waiting);
      for (const member of members) member.placed = true;
      components.push(members.map(({ node }) => node));
    }
  }
  return components;
}
