import { tutorial } from "./tutorial.js";

tutorial("GEOS: a polygon with a hole", {
  debian: ["libgeos-dev"],
  bindings: { geos: { headers: "geos_c.h" } },
  library: "geos",
  program: `
    import { Context } from "./geos/index.js";

    using context = new Context();
    function square(from: number, to: number) {
      const corners = [[from, from], [to, from], [to, to], [from, to], [from, from]] as const;
      const points = context.coordSeqCreateR(corners.length, 2);
      for (const [index, [x, y]] of corners.entries()) context.coordSeqSetXyR(points, index, x, y);
      return context.geomCreateLinearRingR(points);
    }
    using polygon = context.geomCreatePolygonR(square(0, 10), [square(2, 4)]);
    await collect();
    using hole = square(6, 7);
    using both = context.geomCreateCollectionR(6, [context.geomCloneR(polygon), context.geomCreatePolygonR(square(5, 8), [hole])]);
    await collect();
    using writer = context.wktWriterCreateR();
    context.wktWriterSetTrimR(writer, 1);
    console.log(context.areaR(polygon).area, context.areaR(both).area, context.wktWriterWriteR(writer, polygon));`,
  prints: "96 104 POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (2 2, 4 2, 4 4, 2 4, 2 2))\n",
});
