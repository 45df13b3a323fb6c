import { CollapseSession } from "../session/collapse-session.js";
import type { CurveSession } from "../session/curve-session.js";
import { openSession } from "../session/open.js";
import type { Session } from "../session/session.js";
import type { Spec } from "../spec.js";
import { button, element, setText, type Context, type Part } from "./dom.js";
import { axesPart, figurePart } from "./figure.js";
import { formPart, formulaPart } from "./model.js";
import { parametersPart } from "./parameters.js";
import { rangePart } from "./range.js";
import { codePart, figuresPart, messagesPart } from "./results.js";

function resamplePart(context: Context<CollapseSession>): Part {
  const node = button("", () => {
    if (context.session.resampled) return;
    setText(node, "Resampling…");
    // The page gets to show that before it is busy.
    requestAnimationFrame(() => setTimeout(() => context.change((session) => session.resample())));
  });
  return {
    node,
    update() {
      const { resampled, byHand, problem } = context.session;
      node.disabled = byHand || problem !== undefined;
      // Disabling it after a press would lose the keyboard's place.
      node.setAttribute("aria-disabled", String(node.disabled || resampled !== undefined));
      setText(node, "Compute errors");
    },
  };
}

/** The whole explorer of a spec. */
export function createPanel(spec: Spec): HTMLElement {
  const parts: Part[] = [];
  const update = (): void => parts.forEach((part) => part.update());
  const context = {
    session: openSession(spec) as Session,
    change(action: (session: Session) => void): void {
      action(context.session);
      update();
    },
  };
  const add = (part: Part): HTMLElement => parts[parts.push(part) - 1].node;
  const section = (title: string, kind: string, ...nodes: HTMLElement[]): HTMLElement =>
    element("fieldset", { class: kind }, element("legend", {}, title), ...nodes);

  const code = codePart(context);
  const refit = button("Refit", () => context.change((session) => session.refit()));
  refit.className = "main";
  const reset = button("Reset", () => context.change(() => (context.session = openSession(spec))));
  const actions = element("div", { class: "bar controls" }, refit, reset, code.copy);
  const settings: HTMLElement[] = [];
  if (context.session instanceof CollapseSession) {
    refit.after(add(resamplePart(context as Context<Session> as Context<CollapseSession>)));
  } else {
    const curve = context as Context<Session> as Context<CurveSession>;
    const form = curve.session.form ? [add(formPart(curve))] : [];
    settings.push(section("Model", "model", ...form, add(formulaPart(curve))));
  }

  const panel = element(
    "div",
    { class: "panel", role: "group", "aria-label": spec.view.title ?? "Fit explorer" },
    element(
      "div",
      { class: "view" },
      add(figuresPart(context)),
      add(figurePart(context)),
      add(axesPart(context)),
    ),
    element(
      "div",
      { class: "settings" },
      section("Parameters", "", add(parametersPart(context))),
      actions,
      section("Fitted range", "controls", add(rangePart(context))),
    ),
    element("div", { class: "foot" }, ...settings, add(messagesPart(context)), add(code)),
  );
  update();
  return panel;
}
