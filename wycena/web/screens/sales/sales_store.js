// The sales that the map, the chart and the table all show.
import { shallowRef } from "vue";
import { records } from "grids";

// Of the whole market. Each has its `standing`, which `changes` counts the changes of.
export const sales = shallowRef([]);
export const changes = shallowRef(0);
export const chosen = shallowRef(null);

export function receive({ columns, likeness, distances, standings, indices, suggested }) {
  const list = columns ? records(columns) : sales.value;
  const starred = new Set(suggested);
  list.forEach((sale, row) => {
    if (columns) sale.unitPrice = sale.price / sale.area;
    if (likeness) Object.assign(sale, { likeness: likeness[row], distance: distances[row] });
    sale.standing = standings[indices[row]];
    sale.isSuggested = starred.has(row);
  });
  if (columns) [sales.value, chosen.value] = [list, null];
  changes.value++;
}

export const isTaken = ({ standing: { kind } }) => kind === "used" || kind === "ungraded";
