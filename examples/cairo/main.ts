import { Cairo, debugResetStaticData, Format, LineCap, Pattern, Surface } from "./generated/cairo/index.js";

{
  using surface = Surface.imageCreate(Format.ARGB32, 240, 160);
  using cr = new Cairo(surface);

  using sky = Pattern.createLinear(0, 0, 0, 160);
  sky.addColorStopRgb(0, 0.2, 0.4, 0.9);
  sky.addColorStopRgb(1, 1, 0.8, 0.6);
  cr.setSource(sky);
  cr.paint();

  cr.setSourceRgb(1, 1, 0);
  cr.arc(120, 80, 30, 0, 2 * Math.PI);
  cr.fill();

  cr.setLineWidth(6);
  cr.setLineCap(LineCap.ROUND);
  cr.setDash(Float64Array.of(1, 14), 0);
  cr.arc(120, 80, 48, 0, 2 * Math.PI);
  console.log(cr.pathExtents());
  cr.stroke();

  surface.writeToPng("sun.png");
}
// Empties cairo's own caches, which a leak checker would count.
debugResetStaticData();
