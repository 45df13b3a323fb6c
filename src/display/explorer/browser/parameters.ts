import { formatEstimate, formatNumber } from "../../../analysis/format.js";
import { clamp, shortValue, type Parameter } from "../session/parameter.js";
import type { Session } from "../session/session.js";
import { arrange, element, numberBox, onSlide, setText, type Context, type Part } from "./dom.js";

interface ParameterRow {
  node: HTMLElement;
  show(parameter: Parameter): void;
}

/** From 30 to 300 round steps to either side of the value, within its bounds. */
function centre(slider: HTMLInputElement, { value, reach, bounds }: Parameter): void {
  const step = Number(`1e${Math.floor(Math.log10(reach / 30))}`);
  const snap = (end: number, by: (x: number) => number): string =>
    (by(clamp(end, bounds) / step) * step).toPrecision(14);
  slider.step = String(step);
  slider.min = snap(value - reach, Math.ceil);
  slider.max = snap(value + reach, Math.floor);
}

function parameterRow(context: Context<Session>, first: Parameter): ParameterRow {
  const { name, label } = first;
  let current = first;
  let sliding = false;
  const set = (value: number): void => context.change((session) => session.setValue(name, value));

  const slider = element("input", { type: "range", "aria-label": `${label} slider` });
  onSlide(slider, (value) => {
    sliding = true;
    set(value);
    sliding = false;
  });
  slider.addEventListener("change", () => {
    // Let go at an end, the slider makes room to go further.
    if (![slider.min, slider.max].map(Number).includes(slider.valueAsNumber)) return;
    centre(slider, current);
    slider.valueAsNumber = current.value;
  });
  const { box, fault, show } = numberBox(`${label} value`, (value, text) => {
    const [low, high] = current.bounds.map((end) => formatNumber(end));
    if (!Number.isFinite(value)) return `“${text}” is not a finite number, such as 0.25 or 1e-3.`;
    if (clamp(value, current.bounds) !== value) return `${label} must be from ${low} to ${high}.`;
    return void set(value);
  });
  const fix = element("input", { type: "checkbox", "aria-label": `Fix ${label}` });
  fix.addEventListener("change", () =>
    context.change((session) => session.setFixed(name, fix.checked)),
  );
  const estimate = element("span", { class: "estimate" });
  const node = element(
    "div",
    { class: "parameter", role: "group", "aria-label": `Parameter ${label}` },
    element("span", { class: "name", title: name }, label),
    slider,
    box,
    element("label", {}, fix, "fix"),
    estimate,
    fault,
  );

  return {
    node,
    show(parameter) {
      const { value, error, fixed } = (current = parameter);
      if (!sliding) {
        const [low, high] = [slider.min, slider.max].map(Number);
        const suits = high - low > parameter.reach / 5 && high - low < 10 * parameter.reach;
        if (!suits || value < low || value > high) centre(slider, parameter);
        slider.valueAsNumber = value;
      }
      show(String(context.session.byHand ? value : shortValue(parameter)));
      fix.checked = fixed;
      const known = !fixed && !Number.isNaN(error) && !context.session.problem;
      setText(estimate, known ? formatEstimate(parameter) : "");
    },
  };
}

/** A slider, a number box, a switch and the fitted value for each parameter. */
export function parametersPart(context: Context<Session>): Part {
  const node = element("div", { class: "parameters" });
  const rows = new Map<string, ParameterRow>();
  return {
    node,
    update() {
      const shown = context.session.parameters.map((parameter) => {
        const row = rows.get(parameter.name) ?? parameterRow(context, parameter);
        rows.set(parameter.name, row);
        row.show(parameter);
        return row.node;
      });
      arrange(node, shown);
    },
  };
}
