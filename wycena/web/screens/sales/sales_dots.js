// Draws the sales on canvas tiles, since a marker for each of 50,000 would take seconds.
import { leaflet as L } from "nicegui-leaflet";
import { isTaken } from "sales_store";

// By thirds of the unit prices.
export const SHADES = ["#9cc3ea", "#3d7cc0", "#122c4d"];
const MARGIN_PX = 8;
const CROWD = 1000;

function named(sales) {
  const places = Map.groupBy(sales.filter((sale) => sale.locality), (sale) => sale.locality);
  const middle = (list, axis) => list.map((sale) => sale[axis]).sort((a, b) => a - b)[list.length >> 1];
  return [...places]
    .sort((a, b) => b[1].length - a[1].length)
    .map(([name, list]) => ({ name, east: middle(list, "east"), north: middle(list, "north") }));
}

// Its groups are drawn in order. A group's `fill` gives each sale's colour.
const Painted = L.GridLayer.extend({
  options: { minZoom: -20, tileSize: 512, zIndex: 9 },
  groups: [],
  places: [],

  createTile({ x, y, z }) {
    const side = this.options.tileSize, scale = 2 ** z, density = window.devicePixelRatio;
    const tile = Object.assign(document.createElement("canvas"), { width: side * density, height: side * density });
    const pen = tile.getContext("2d");
    pen.scale(density, density);
    for (const { sales, radius, fill, stroke, width = 1 } of this.groups) {
      Object.assign(pen, { strokeStyle: stroke, lineWidth: width });
      let colour;
      for (const sale of sales) {
        const left = sale.east * scale - x * side, top = -sale.north * scale - y * side;
        if (Math.min(left, top) < -MARGIN_PX || Math.max(left, top) > side + MARGIN_PX) continue;
        if (fill && fill(sale) !== colour) pen.fillStyle = colour = fill(sale);
        // In a crowd, squares are far quicker than circles.
        if (radius < 2.5) {
          pen.fillRect(left - radius, top - radius, 2 * radius, 2 * radius);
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
});

// The whole market lies pale beneath, where no edit has to draw it again.
export const Dots = Painted.extend({
  options: { zIndex: 10 },
  limits: [],

  onAdd(map) {
    this.market = new Painted().addTo(map);
    Painted.prototype.onAdd.call(this, map);
  },

  locate(sales) {
    this.located = sales.filter((sale) => sale.east !== null && sale.north !== null);
    this.places = named(this.located);
    this.market.groups = [{ sales: this.located, radius: this.located.length > CROWD ? 1 : 2.5, fill: () => "#b9c2cc" }];
    this.market.redraw();
  },

  restyle() {
    const taken = this.located.filter(isTaken);
    const prices = Float64Array.from(taken, (sale) => sale.unitPrice).sort();
    this.limits = taken.length ? [1, 2].map((third) => prices[Math.ceil((third * prices.length) / 3) - 1]) : [];
    const [low, high] = this.limits, isCrowd = taken.length > CROWD;
    const shade = ({ unitPrice }) => SHADES[(unitPrice > low) + (unitPrice > high)];
    this.groups = [
      // One group, or in a crowd the shade drawn last would hide the others.
      { sales: taken, radius: isCrowd ? 2 : 5, fill: shade, stroke: !isCrowd && "#fff" },
      { sales: this.located.filter((sale) => sale.standing.kind === "excluded"), radius: 4, fill: () => "#fff", stroke: "#b3261e", width: 1.5 },
      { sales: taken.filter((sale) => sale.isSuggested), radius: isCrowd ? 4.5 : 7, stroke: "#c47f17", width: 2 },
    ];
    this.redraw();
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
