// Shows a typed grade at once. The server checks it, and sends the grades that then stand.
import { createGrid, day, figure, records, saleColumns, whenConnected } from "grids";

// A spreadsheet would run a text that starts like a formula. Brackets keep parcel 3/4 from being a date.
const asText = (text) => String(text ?? "").replace(/[\t\r\n"]/g, " ").replace(/^[\s=+@-]+/, "");
const columnId = (index) => `grade${index}`;

export default {
  template: `
    <div class="w-grading">
      <div ref="grid" class="w-grid" @paste="paste"></div>
      <aside v-if="feature" :aria-label="words.scale">
        <h3>{{ feature.label }}</h3>
        <dl><template v-for="[grade, text] in feature.scale"><dt>{{ grade }}</dt><dd>{{ text }}</dd></template></dl>
        <p v-if="feature.remark" class="w-hint">{{ feature.remark }}</p>
      </aside>
    </div>`,
  props: { words: Object },
  data: () => ({ feature: null }),
  mounted() {
    Object.assign(this, { rows: [], features: [], edits: 0 });
    this.api = createGrid(this.$refs.grid, this.words.table, {
      rowData: [],
      headerHeight: 54,
      readOnlyEdit: true,
      stopEditingWhenCellsLoseFocus: true,
      enterNavigatesVerticallyAfterEdit: true,
      defaultColDef: { sortable: false, wrapHeaderText: true },
      rowClassRules: { "w-subject": ({ data }) => data.isSubject },
      onCellFocused: ({ column }) => (this.feature = this.features[this.indexOf(column)] ?? this.feature),
      onCellEditRequest: ({ data, column, newValue }) => this.write(data, this.indexOf(column), String(newValue ?? "").trim()),
    });
    // Some browsers paste to the page, not to the cell that has the focus.
    this.onPaste = (event) => event.target === document.body && this.$el.contains(document.activeElement) && this.paste(event);
    document.addEventListener("paste", this.onPaste);
    whenConnected(() => this.$emit("ready"));
  },
  unmounted() {
    document.removeEventListener("paste", this.onPaste);
    this.api.destroy();
  },
  methods: {
    indexOf(column) {
      return this.features.findIndex((_, index) => columnId(index) === column?.getColId?.());
    },
    receive({ columns, features, grades, remarks, edits }) {
      const isReshaped = JSON.stringify(features) !== JSON.stringify(this.features);
      if (columns) this.rows = records(columns);
      // Grades typed since would blink back to these. Their own answer is on its way.
      if (!columns && !isReshaped && edits < this.edits) return;
      this.rows.forEach((row, at) => Object.assign(row, { grades: grades[at], remark: remarks[at] }));
      if (isReshaped) {
        this.features = features;
        this.feature = features[0];
        this.api.setGridOption("columnDefs", this.columns());
      }
      if (columns) this.api.setGridOption("rowData", this.rows);
      this.api.setColumnsVisible(["zoning"], this.rows.some((row) => row.zoning));
      this.api.refreshCells();
    },
    columns() {
      const [date, place, ...facts] = saleColumns(this.words);
      const graded = this.features.map((feature, index) => ({
        colId: columnId(index), headerName: feature.label, headerTooltip: feature.label, minWidth: 96, flex: 1, maxWidth: 170,
        editable: true, cellClass: "w-grade", headerClass: "w-grade-header",
        valueGetter: ({ data }) => data.grades?.[index] ?? null,
        valueFormatter: ({ value, data }) => figure(value ?? (feature.followsArea ? data.sizeGrade : null), 0, 6),
        cellEditorParams: { useFormatter: true },
        cellClassRules: {
          "w-lacking": ({ value }) => value === null && !feature.followsArea,
          "w-derived": ({ value }) => value === null && feature.followsArea,
        },
        suppressKeyboardEvent: (cell) => this.gradeByKey(cell, index),
      }));
      const remark = { field: "remark", headerName: this.words.remark, minWidth: 90, flex: 1, tooltipField: "remark" };
      return [{ ...place, pinned: "left", width: 190, flex: null }, date, ...facts, ...graded, remark];
    },
    gradeByKey({ event, editing, data, node }, index) {
      const grades = this.features[index].scale.map(([grade]) => String(grade));
      const isQuick = grades.length && grades.every((grade) => grade.length === 1);
      const clears = ["Delete", "Backspace"].includes(event.key);
      if (editing || event.ctrlKey || event.metaKey || !(clears || (isQuick && /^\d$/.test(event.key)))) return false;
      event.preventDefault();
      this.write(data, index, clears ? "" : event.key);
      if (grades.includes(event.key)) this.advance(node.rowIndex, index);
      return true;
    },
    advance(row, index) {
      const toGrade = this.features.flatMap((feature, at) => (feature.followsArea && at !== index ? [] : [at]));
      const next = toGrade.find((at) => at > index);
      const cell = next === undefined ? [row + 1, columnId(toGrade[0])] : [row, columnId(next)];
      if (cell[0] === this.rows.length) return;
      this.api.ensureIndexVisible(cell[0]);
      this.api.ensureColumnVisible(cell[1]);
      this.api.setFocusedCell(...cell);
    },
    write(row, index, text) {
      const feature = this.features[index];
      if (!text || feature.scale.some(([grade]) => String(grade) === text)) {
        row.grades[index] = text ? Number(text) : null;
        this.api.refreshCells({ rowNodes: [this.api.getRowNode(row.id)] });
      }
      this.$emit("typed", ++this.edits, row.id, feature.name, text);
    },
    paste(event) {
      const cell = this.api.getFocusedCell();
      if (!cell || this.api.getEditingCells().length) return;
      event.preventDefault();
      const text = event.clipboardData.getData("text/plain");
      this.$emit("pasted", ++this.edits, this.rows[cell.rowIndex].id, this.indexOf(cell.column), text);
    },
    async copy() {
      const { id, place, date, area, unitPrice } = this.words;
      const plain = (value) => (typeof value === "number" ? figure(value, 0, 6).replaceAll(this.words.groupMark, "") : asText(value));
      const lines = [
        [id, place, date, area, unitPrice, ...this.features.map((feature) => feature.label)].map(asText),
        ...this.rows.map((row) => [row.id, row.place && `[${row.place}]`, day(row.date), row.area, row.unitPrice && +row.unitPrice.toFixed(2), ...row.grades].map(plain)),
      ];
      await navigator.clipboard.writeText(lines.map((line) => line.join("\t")).join("\r\n"));
      this.$emit("copied");
    },
  },
};
