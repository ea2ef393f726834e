import { watch } from "vue";
import { createGrid, element, figure, figures, saleColumns, whenConnected } from "grids";
import { changes, chosen, isTaken, receive, sales } from "sales_store";

export default {
  template: `
    <div class="w-list">
      <div ref="grid" class="w-grid"></div>
      <p v-if="count === 0" class="w-hint w-none">{{ words.none }}</p>
      <p class="w-hint" role="status">{{ details || words.keys }}</p>
    </div>`,
  data: () => ({ count: null, details: "" }),
  props: { words: Object, kinds: Array, search: String },
  mounted() {
    const words = this.words;
    this.api = createGrid(this.$refs.grid, words.table, {
      rowData: [],
      columnDefs: [
        { colId: "taken", headerName: words.taken, width: 60, valueGetter: ({ data }) => isTaken(data), cellRenderer: this.tickBox },
        {
          field: "likeness", headerName: words.likeness, headerTooltip: words.likenessTip, width: 104, type: "rightAligned",
          valueFormatter: ({ data }) => (data.likeness == null ? "" : `${data.isSuggested ? "★ " : ""}${figure(100 * data.likeness)}%`),
          cellClassRules: { "w-suggested": ({ data }) => data.isSuggested },
        },
        ...saleColumns(words),
        { field: "right", headerName: words.right, width: 86, tooltipField: "right" },
        figures("distance", words.distance, 80, 1),
        { colId: "remark", headerName: words.remark, minWidth: 110, flex: 2, valueGetter: this.remark, tooltipValueGetter: this.remark },
        figures("price", words.price, 100),
        { field: "id", headerName: words.id, width: 96 },
      ],
      defaultColDef: { suppressKeyboardEvent: this.tickByKey, cellClassRules: { "w-left-out": ({ data }) => !isTaken(data) } },
      rowClassRules: { "w-chosen": ({ data }) => data === chosen.value },
      onGridSizeChanged: ({ clientWidth }) => this.api.setColumnsVisible(["price", "id"], clientWidth > 1250),
      onCellFocused: ({ rowIndex }) => (chosen.value = this.api.getDisplayedRowAtIndex(rowIndex)?.data ?? chosen.value),
    });
    this.stops = [
      watch(sales, () => this.api.setGridOption("rowData", [])),
      watch([changes, () => this.kinds, () => this.search], this.show),
      watch(chosen, this.mark),
    ];
    this.show();
    whenConnected(() => this.$emit("ready"));
  },
  unmounted() {
    this.stops.forEach((stop) => stop());
    this.api.destroy();
  },
  methods: {
    receive(message) {
      receive(message);
      for (const name of message.likeness ? ["likeness", "distance", "zoning", "right", "place"] : []) {
        this.api.setColumnsVisible([name], sales.value.some((sale) => sale[name] || sale[name] === 0));
      }
    },
    remark: ({ data }) => data.standing.text || data.doubts,
    show() {
      const wanted = (this.search ?? "").trim().toLowerCase();
      // A parcel's full id is its precinct's code and its number.
      const [, code, number] = wanted.match(/^(\d{6}_\d\.\d{4})\.(.+)/) ?? [];
      const isNamed = ({ id, place, teryt }) =>
        `${id} ${place} ${teryt ?? ""}`.toLowerCase().includes(wanted) || (teryt === code && place.toLowerCase().split(", ").includes(number));
      // Read once, since each reading of a prop is tracked.
      const kinds = new Set(this.kinds);
      const rows = sales.value.filter((sale) => kinds.has(sale.standing.kind) && (!wanted || isNamed(sale)));
      rows.sort((a, b) => b.likeness - a.likeness || (a.date < b.date) - (a.date > b.date));
      this.api.setGridOption("rowData", rows);
      this.api.refreshCells({ force: true });
      this.count = changes.value ? rows.length : null;
      this.describe();
    },
    describe() {
      const sale = chosen.value;
      const facts = sale ? [sale.id, sale.place, `${figure(sale.price)} zł`, sale.standing.text, sale.doubts] : [];
      this.details = [...new Set(facts.filter(Boolean))].join(" · ");
    },
    mark(now, before) {
      this.describe();
      for (const sale of [before, now]) {
        const node = sale && this.api.getRowNode(sale.id);
        node?.updateData(sale);
        if (node && sale === now) this.api.ensureNodeVisible(node);
      }
    },
    tickBox({ data }) {
      const box = Object.assign(element("input"), { type: "checkbox", checked: isTaken(data), tabIndex: -1 });
      box.setAttribute("aria-label", `${this.words.taken}: ${data.id}`);
      box.addEventListener("click", (event) => {
        // The tick follows the file, which changes only once the reason is given.
        event.preventDefault();
        this.$emit("tick", data.id);
      });
      return box;
    },
    tickByKey({ event, data }) {
      if (![" ", "Enter"].includes(event.key)) return false;
      event.preventDefault();
      if (event.type === "keydown") this.$emit("tick", data.id);
      return true;
    },
  },
};
