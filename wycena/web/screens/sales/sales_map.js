// The map is in the metres of EPSG:2180, so Leaflet's "latitude" is the northing.
import { watch } from "vue";
import { leaflet as L } from "nicegui-leaflet";
import { day, element, figure } from "grids";
import { Dots, SHADES } from "sales_dots";
import { changes, chosen, isTaken, sales } from "sales_store";

const flipped = ([east, north]) => [north, east];
const LINE = { color: "#17375e", weight: 2, dashArray: "6 5", fillOpacity: 0.04, interactive: false };
const POINTS_NEEDED = { point: 1, circle: 2 };

async function loadStyles() {
  const link = Object.assign(element("link"), { rel: "stylesheet", href: import.meta.resolve("nicegui-leaflet/leaflet/leaflet.css") });
  await new Promise((loaded) => document.head.prepend(Object.assign(link, { onload: loaded })));
}

export default {
  template: `
    <div class="w-map">
      <div ref="canvas" role="application" :aria-label="words.map"></div>
      <div v-if="tool" class="w-crosshair"></div>
      <div v-if="tool" class="w-map-prompt" role="status">
        <span>{{ words[tool] }}</span>
        <q-btn v-if="tool === 'area'" dense flat no-caps :label="words.finish" :disable="points.length < 3" @click="finish" />
        <q-btn dense flat no-caps :label="words.cancel" @click="stop" />
      </div>
      <div v-else-if="failed" class="w-map-prompt" role="status">{{ words.tilesFailed }}</div>
      <div class="w-legend">
        <span v-for="[shade, text] in legend"><i :style="{ background: shade }"></i>{{ text }}</span>
        <span><i style="background: #b9c2cc"></i>{{ words.leftOutSales }}</span>
        <span v-if="shapes.parcels.length"><i class="w-pin"></i>{{ words.subject }}</span>
      </div>
    </div>`,
  props: { words: Object, shapes: Object, layers: Array, outline: Array },
  data: () => ({ tool: null, points: [], legend: [], failed: false }),
  async mounted() {
    await loadStyles();
    const map = (this.map = L.map(this.$refs.canvas, {
      crs: L.CRS.Simple, minZoom: -11, maxZoom: 3, fadeAnimation: false, zoomAnimation: false, zoomControl: false,
      doubleClickZoom: false, center: [470_000, 520_000], zoom: -11,
    }));
    map.attributionControl.setPrefix(false);
    L.control.zoom({ zoomInTitle: this.words.zoomIn, zoomOutTitle: this.words.zoomOut }).addTo(map);
    L.control.scale({ imperial: false }).addTo(map);
    this.dots = new Dots().addTo(map);
    [this.drawn, this.sketch, this.tiles, this.ring] = [0, 1, 2, 3].map(() => L.layerGroup().addTo(map));
    map.on("click", ({ latlng }) => (this.tool ? this.add(latlng) : this.choose(latlng)));
    map.on("mousemove", ({ latlng }) => this.tool && this.trace(latlng));
    map.on("move", () => this.tool && this.trace(map.getCenter()));
    map.on("keydown", ({ originalEvent: { key, target } }) => {
      if (key === "Escape") this.stop();
      if (key === "Enter" && this.tool && target === this.$refs.canvas) this.add(map.getCenter());
    });
    this.observer = new ResizeObserver(() => {
      map.invalidateSize();
      this.fitOnce();
    });
    this.observer.observe(this.$refs.canvas);
    const now = { immediate: true };
    this.stops = [
      watch(sales, this.locate, now),
      watch(changes, this.restyle, now),
      watch(chosen, this.mark),
      watch(() => JSON.stringify([this.shapes, this.outline]), this.drawShapes, now),
      watch(() => JSON.stringify(this.outline), () => this.outline.length && this.fit(this.outline.flat())),
      watch(() => JSON.stringify(this.layers), this.drawLayers, now),
    ];
  },
  unmounted() {
    this.stops?.forEach((stop) => stop());
    this.observer?.disconnect();
    this.map?.remove();
  },
  methods: {
    locate() {
      this.dots.locate(sales.value);
      this.isFitted = false;
    },
    restyle() {
      this.dots.restyle();
      const [low, high] = this.dots.limits.map((limit) => figure(limit, limit < 100 ? 2 : 0));
      const texts = low ? [`≤ ${low}`, `≤ ${high}`, `> ${high} ${this.words.unitPrice}`] : [];
      this.legend = texts.map((text, index) => [SHADES[index], text]);
      this.map.closePopup();
      this.fitOnce();
    },
    fitOnce() {
      if (this.isFitted || !this.$refs.canvas?.clientWidth || !sales.value.length) return;
      this.isFitted = true;
      this.fitSales();
    },
    fitSales() {
      const taken = this.dots.located.filter(isTaken);
      const points = (taken.length ? taken : this.dots.located).map((sale) => [sale.east, sale.north]);
      this.fit([...points, ...this.shapes.boundary, ...this.shapes.parcels]);
    },
    fit(points) {
      if (points.length) this.map.fitBounds(points.map(flipped), { padding: [16, 16], maxZoom: 1 });
    },
    choose(at) {
      const sale = (chosen.value = this.dots.at(at, this.map.getZoom()));
      if (!sale) return;
      const content = element("div", "", "w-popup");
      const facts = [day(sale.date), `${figure(sale.area)} m²`, `${figure(sale.price)} zł`];
      const lines = [facts.join(" · "), sale.place, [sale.zoning, sale.right].filter(Boolean).join(" · "), sale.standing.text || sale.doubts];
      const button = element("button", isTaken(sale) ? this.words.leaveOut : this.words.take);
      button.addEventListener("click", () => this.$emit("tick", sale.id));
      content.append(element("strong", `${figure(sale.unitPrice, 2)} ${this.words.unitPrice}`), ...lines.filter(Boolean).map((line) => element("div", line)), button);
      L.popup({ maxWidth: 280, closeButton: false }).setLatLng([sale.north, sale.east]).setContent(content).openOn(this.map);
    },
    mark(sale) {
      this.ring.clearLayers();
      if (sale?.east == null || sale.north === null) return;
      const at = [sale.north, sale.east];
      this.ring.addLayer(L.circleMarker(at, { radius: 9, color: "#2f7de1", weight: 3, fill: false, interactive: false }));
      this.map.panInside(at, { padding: [30, 30], animate: false });
    },
    drawShapes() {
      const { circle, boundary, parcels } = this.shapes;
      this.drawn.clearLayers();
      if (circle) this.drawn.addLayer(L.circle(flipped(circle.centre), { ...LINE, radius: circle.radius }));
      if (boundary.length) this.drawn.addLayer(L.polygon(boundary.map(flipped), LINE));
      if (this.outline.length) {
        const rings = this.outline.map((ring) => ring.map(flipped));
        this.drawn.addLayer(L.polygon(rings, { color: "#b3261e", weight: 3, fillOpacity: 0.08, interactive: false, className: "w-outline", attribution: this.words.credit }));
      }
      const icon = L.divIcon({ className: "", html: '<i class="w-pin"></i>', iconSize: [14, 14] });
      for (const at of parcels) this.drawn.addLayer(L.marker(flipped(at), { icon, interactive: false, keyboard: false }));
    },
    drawLayers() {
      this.failed = false;
      this.tiles.clearLayers();
      this.layers.forEach(({ path, tileSize, minZoom, opacity }, zIndex) => {
        const layer = L.tileLayer(`${path}/{z}/{x}/{y}`, { tileSize, minZoom, opacity, zIndex, attribution: this.words.credit });
        this.tiles.addLayer(layer.on("tileerror", () => (this.failed = true)).on("loading", () => (this.failed = false)));
      });
    },
    start(tool) {
      this.stop();
      this.tool = tool;
      this.map.closePopup();
      this.$refs.canvas.focus();
    },
    stop() {
      [this.tool, this.points] = [null, []];
      this.sketch.clearLayers();
    },
    add({ lat, lng }) {
      // A click on the first corner, or on the last one again, closes an area.
      const isOn = (corner) => corner && Math.hypot(corner[0] - lng, corner[1] - lat) * 2 ** this.map.getZoom() < 8;
      if (isOn(this.points[0]) || isOn(this.points.at(-1))) return this.points.length > 2 && this.finish();
      this.points.push([lng, lat]);
      this.trace({ lat, lng });
      if (this.points.length === POINTS_NEEDED[this.tool]) this.finish();
    },
    trace({ lat, lng }) {
      this.sketch.clearLayers();
      const [first] = this.points;
      if (!first) return;
      const radius = Math.hypot(first[0] - lng, first[1] - lat);
      const shape = this.tool === "circle" ? L.circle(flipped(first), { ...LINE, radius }) : L.polygon([...this.points.map(flipped), [lat, lng]], LINE);
      this.sketch.addLayer(shape).addLayer(L.circleMarker(flipped(first), { ...LINE, dashArray: null, radius: 4 }));
    },
    finish() {
      this.$emit("drawn", this.tool, this.points.map((point) => point.map(Math.round)));
      this.stop();
    },
  },
};
