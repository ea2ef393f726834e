import { watch } from "vue";
import { echarts } from "nicegui-echart";
import { day, figure } from "grids";
import { changes, chosen, isTaken, sales } from "sales_store";

const MUTED = "#566372";
const point = (sale) => [Date.parse(sale.date), sale.unitPrice];

export default {
  template: '<div class="w-chart" role="img" :aria-label="words.chart"></div>',
  props: { words: Object, trend: Array },
  mounted() {
    this.chart = echarts.init(this.$el);
    this.observer = new ResizeObserver(() => this.chart.resize());
    this.observer.observe(this.$el);
    this.chart.on("click", ({ seriesIndex, dataIndex }) => (chosen.value = this.drawn[seriesIndex]?.[dataIndex] ?? chosen.value));
    this.stops = [watch(changes, this.draw), watch([chosen, () => this.trend], this.mark)];
    this.draw();
  },
  unmounted() {
    this.stops.forEach((stop) => stop());
    this.observer.disconnect();
    this.chart.dispose();
  },
  methods: {
    draw() {
      const taken = sales.value.filter(isTaken);
      const excluded = sales.value.filter((sale) => sale.standing.kind === "excluded");
      this.drawn = [taken, excluded];
      const prices = [...taken, ...excluded].map((sale) => sale.unitPrice).sort((a, b) => a - b);
      const isWide = prices.at(-1) > 30 * prices[0];
      const isCrowded = taken.length > 500;
      const axis = { axisLabel: { color: MUTED, hideOverlap: true }, axisLine: { lineStyle: { color: "#b4bfcc" } } };
      this.chart.setOption({
        animation: false,
        useUTC: true,
        textStyle: { fontFamily: getComputedStyle(this.$el).fontFamily },
        grid: { left: 8, right: 16, top: 4, bottom: 26, outerBoundsMode: "same" },
        legend: { bottom: 0, selectedMode: false, itemHeight: 9, textStyle: { color: MUTED } },
        xAxis: {
          ...axis, type: "time", splitNumber: 4, boundaryGap: ["3%", "3%"], minInterval: 864e5,
          axisLabel: { ...axis.axisLabel, formatter: (time) => day(new Date(time).toISOString().slice(0, 10)) },
        },
        yAxis: {
          ...axis, type: isWide ? "log" : "value", name: isWide ? this.words.logPrice : this.words.unitPrice,
          nameTextStyle: { color: MUTED, align: "left" }, splitLine: { lineStyle: { color: "#e8edf2" } },
          axisLabel: { ...axis.axisLabel, formatter: (price) => figure(price, 0, 2) },
        },
        series: [
          {
            id: "taken", name: this.words.takenSales, type: "scatter", data: taken.map(point), large: true, largeThreshold: 500,
            progressive: 0, symbolSize: isCrowded ? 3 : 8, itemStyle: { color: "#17375e", opacity: isCrowded ? 0.4 : 0.75 },
          },
          {
            id: "excluded", name: this.words.excludedSales, type: "scatter", data: excluded.map(point), symbolSize: 8,
            itemStyle: { color: "#fff", borderColor: "#b3261e", borderWidth: 1.5, opacity: 1 },
          },
          { id: "trend", name: this.words.trend, type: "line", zlevel: 1, symbol: "none", silent: true, color: "#c47f17" },
          {
            id: "chosen", type: "scatter", zlevel: 1, silent: true, symbolSize: 16,
            itemStyle: { color: "transparent", borderColor: "#2f7de1", borderWidth: 3, opacity: 1 },
          },
        ],
      });
      this.mark();
    },
    mark() {
      const marked = this.drawn.some((list) => list.includes(chosen.value)) ? [point(chosen.value)] : [];
      const { takenSales, excludedSales, trend } = this.words;
      const legend = { data: [takenSales, this.drawn[1].length && excludedSales, this.trend.length && trend].filter(Boolean) };
      this.chart.setOption({ legend, series: [{ id: "trend", data: this.trend }, { id: "chosen", data: marked }] }, { lazyUpdate: true });
    },
  },
};
