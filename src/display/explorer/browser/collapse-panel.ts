import { CollapseSession } from "../session/collapse-session.js";
import { isCollapse, type Spec } from "../spec.js";
import { button, setText, type Context, type Part } from "./dom.js";
import { createPanel } from "./panel.js";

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

/** The panel of a collapse, and undefined for any other spec. */
export function collapsePanel(spec: Spec): HTMLElement | undefined {
  if (!isCollapse(spec)) return undefined;
  return createPanel(
    () => new CollapseSession(spec),
    (context) => ({ action: resamplePart(context) }),
  );
}
