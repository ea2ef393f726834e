// Draws the sales on canvas tiles, since a marker for each of 50,000 would take seconds.
import { leaflet as L } from "nicegui-leaflet";
import { isTaken } from "sales_store";

// By thirds of the unit prices.
export const SHADES = ["#9cc3ea", "#3d7cc0", "#122c4d"];
const MARGIN_PX = 8;

function named(sales) {
  const places = Map.groupBy(sales.filter((sale) => sale.locality), (sale) => sale.locality);
  const middle = (list, axis) => list.map((sale) => sale[axis]).sort((a, b) => a - b)[list.length >> 1];
  return [...places]
    .sort((a, b) => b[1].length - a[1].length)
    .map(([name, list]) => ({ name, east: middle(list, "east"), north: middle(list, "north") }));
}

export const Dots = L.GridLayer.extend({
  options: { minZoom: -20, tileSize: 512, zIndex: 10 },
  groups: [],
  places: [],
  limits: [],

  locate(sales) {
    this.located = sales.filter((sale) => sale.east !== null && sale.north !== null);
    this.places = named(this.located);
  },

  restyle() {
    const taken = this.located.filter(isTaken);
    const prices = Float64Array.from(taken, (sale) => sale.unitPrice).sort();
    this.limits = taken.length ? [1, 2].map((third) => prices[Math.ceil((third * prices.length) / 3) - 1]) : [];
    const shade = (sale) => this.limits.filter((limit) => sale.unitPrice > limit).length;
    const ofKind = (...kinds) => this.located.filter((sale) => kinds.includes(sale.standing.kind));
    const radius = taken.length > 1000 ? 2.5 : 5;
    this.groups = [
      { sales: ofKind("filtered", "doubted"), radius: radius / 2, fill: "#b9c2cc", isSquare: true },
      ...SHADES.map((fill, index) => ({ sales: taken.filter((sale) => shade(sale) === index), radius, fill, stroke: radius > 3 && "#fff" })),
      { sales: ofKind("excluded"), radius: 4, fill: "#fff", stroke: "#b3261e", width: 1.5 },
      { sales: taken.filter((sale) => sale.isSuggested), radius: radius + 2, stroke: "#c47f17", width: 2 },
    ];
    this.redraw();
  },

  createTile({ x, y, z }) {
    const side = this.options.tileSize, scale = 2 ** z, density = window.devicePixelRatio;
    const tile = Object.assign(document.createElement("canvas"), { width: side * density, height: side * density });
    const pen = tile.getContext("2d");
    pen.scale(density, density);
    for (const { sales, radius, fill, stroke, width = 1, isSquare } of this.groups) {
      Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
      for (const sale of sales) {
        const left = sale.east * scale - x * side, top = -sale.north * scale - y * side;
        if (Math.min(left, top) < -MARGIN_PX || Math.max(left, top) > side + MARGIN_PX) continue;
        if (isSquare && radius < 2) {
          pen.fillRect(left - 1, top - 1, 2, 2);
          continue;
        }
        pen.beginPath();
        pen.arc(left, top, radius, 0, 2 * Math.PI);
        if (fill) pen.fill();
        if (stroke) pen.stroke();
      }
    }
    Object.assign(pen, { font: "600 12px sans-serif", textAlign: "center", fillStyle: "#3c4856", strokeStyle: "#fff", lineWidth: 3, lineJoin: "round" });
    const written = [];
    for (const { name, east, north } of this.places.slice(0, 300)) {
      if (written.some(([e, n]) => Math.abs(e - east) * scale < 130 && Math.abs(n - north) * scale < 50)) continue;
      written.push([east, north]);
      const at = [name, east * scale - x * side, -north * scale - y * side - 12, 125];
      pen.strokeText(...at);
      pen.fillText(...at);
    }
    return tile;
  },

  // The sale under a click. One that is taken wins over a pale one beside it.
  at({ lat, lng }, zoom) {
    let found = null, least = MARGIN_PX;
    for (const sale of this.located) {
      const pixels = Math.hypot(sale.east - lng, sale.north - lat) * 2 ** zoom + (isTaken(sale) ? 0 : 3);
      if (pixels < least) [found, least] = [sale, pixels];
    }
    return found;
  },
});
