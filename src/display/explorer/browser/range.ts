import { formatNumber } from "../../../analysis/format.js";
import { OPEN, type Session } from "../session/session.js";
import { arrange, element, numberBox, onSlide, type Context, type Part } from "./dom.js";

/** One end of a column's range: a slider over its values, and a box that is empty for no limit. */
function endPart(context: Context<Session>, column: string, end: 0 | 1): Part {
  const values = [...new Set(context.session.points.map((point) => point[column]))]
    .filter((value) => typeof value === "number" && !Number.isNaN(value))
    .sort((a, b) => a - b);
  const last = values.length - 1;
  const name = `${column} ${end ? "to" : "from"}`;
  const interval = (): readonly number[] => context.session.range.get(column) ?? OPEN;
  const set = (value: number): void =>
    context.change((session) => session.setRange(column, interval().with(end, value)));
  const crosses = (value: number): boolean => (end ? value < interval()[0] : value > interval()[1]);

  const slider = element("input", {
    type: "range",
    max: `${last}`,
    "aria-label": `${name} slider`,
  });
  onSlide(slider, (k) => {
    const value = k === end * last ? OPEN[end] : values[k];
    set(crosses(value) ? interval()[1 - end] : value);
  });
  const { box, fault, show } = numberBox(name, (value, text) => {
    if (text === "") return void set(OPEN[end]);
    if (Number.isNaN(value)) return `“${text}” is not a number. Leave the box empty for no limit.`;
    if (crosses(value)) return `${text} is beyond the other end of the range.`;
    return void set(value);
  });
  box.placeholder = formatNumber(values[end * last]);
  return {
    node: element(
      "div",
      { class: "end" },
      element("span", { class: "name" }, name),
      slider,
      box,
      fault,
    ),
    update() {
      const limit = interval()[end];
      const k = end
        ? Math.max(
            0,
            values.findLastIndex((value) => value <= limit),
          )
        : Math.min(last, values.findLastIndex((value) => value < limit) + 1);
      slider.valueAsNumber = k;
      slider.setAttribute("aria-valuetext", formatNumber(values[k]));
      show(limit === OPEN[end] ? "" : String(limit).replace("Infinity", "∞"));
    },
  };
}

/** The fitted range of each variable. */
export function rangePart(context: Context<Session>): Part {
  const node = element("div", { class: "ranges" });
  const ends = new Map<string, Part[]>();
  return {
    node,
    update() {
      const shown = context.session.rangeColumns().flatMap((column) => {
        const both = ends.get(column) ?? [endPart(context, column, 0), endPart(context, column, 1)];
        ends.set(column, both);
        return both;
      });
      for (const part of shown) part.update();
      arrange(
        node,
        shown.map((part) => part.node),
      );
    },
  };
}
