// What the tables of sales share: their look, their figures and their dates.
import * as AgGrid from "nicegui-aggrid";

AgGrid.ModuleRegistry.registerModules([AgGrid.AllCommunityModule]);

const theme = AgGrid.themeQuartz.withParams({
  accentColor: "#2f7de1", foregroundColor: "#1d2733", borderColor: "#d9dfe6",
  headerBackgroundColor: "#eef3f8", headerTextColor: "#17375e", headerFontWeight: 600,
  fontFamily: "inherit", fontSize: 13, headerFontSize: 13, rowHeight: 32, headerHeight: 36,
  cellHorizontalPadding: 8, wrapperBorderRadius: 6, rowHoverColor: "#f3f8fd",
});
const isPolish = () => document.documentElement.lang.startsWith("pl");
const formats = new Map();

export function figure(value, decimals = 0, mostDecimals = decimals) {
  if (typeof value !== "number") return value ?? "";
  const key = `${decimals} ${mostDecimals}`;
  if (!formats.has(key)) {
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: mostDecimals };
    formats.set(key, new Intl.NumberFormat(isPolish() ? "pl" : "en", { ...digits, useGrouping: "always" }));
  }
  return formats.get(key).format(value);
}

export const day = (iso) => (iso && isPolish() ? iso.split("-").reverse().join(".") : (iso ?? ""));

// The server sends a list for each field, which is far shorter than a list of records.
export function records(columns) {
  const names = Object.keys(columns);
  return columns.id.map((_, row) => {
    const record = {};
    for (const name of names) record[name] = columns[name][row];
    return record;
  });
}

export function whenConnected(action) {
  if (window.did_handshake) action();
  else setTimeout(() => whenConnected(action), 20);
}

export function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export const figures = (field, headerName, width, decimals = 0) => ({
  field, headerName, width, type: "rightAligned", valueFormatter: ({ value }) => figure(value, decimals),
});

export function saleColumns(words) {
  return [
    { field: "date", headerName: words.date, width: 92, valueFormatter: ({ value }) => day(value) },
    { field: "place", headerName: words.place, minWidth: 170, flex: 2, tooltipField: "place" },
    figures("area", words.area, 88),
    figures("unitPrice", words.unitPrice, 80, 2),
    { field: "zoning", headerName: words.zoning, width: 84, tooltipField: "zoning" },
  ];
}

export function createGrid(holder, label, options) {
  const api = AgGrid.createGrid(holder, {
    theme,
    animateRows: false,
    enableBrowserTooltips: true,
    suppressMovableColumns: true,
    suppressFieldDotNotation: true,
    getRowId: ({ data }) => data.id,
    // Arrows move within the table, so Tab can leave it at once.
    tabToNextCell: () => false,
    tabToNextHeader: () => false,
    overlayNoRowsTemplate: "<span></span>",
    ...options,
    defaultColDef: { cellDataType: false, ...options.defaultColDef },
  });
  api.setGridAriaProperty("label", label);
  return api;
}
