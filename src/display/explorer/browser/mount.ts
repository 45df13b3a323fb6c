import { EXPLORER_CLASS, readSpec, type Spec } from "../spec.js";
import { element } from "./dom.js";
import { STYLES } from "./styles.js";

/** Gives the panel of a spec, or leaves that to another runtime. */
type PanelOf = (spec: Spec) => HTMLElement | undefined;

function mount(host: HTMLElement, panelOf: PanelOf): void {
  if (host.shadowRoot || !host.dataset.spec) return;
  const { spec } = host.dataset;
  try {
    const panel = panelOf(readSpec(JSON.parse(spec)));
    if (!panel) return;
    // The shadow root hides the static figure, and keeps the host's styles and ours apart.
    host.attachShadow({ mode: "open" }).append(element("style", {}, STYLES), panel);
  } catch (error) {
    delete host.dataset.spec;
    host.append(element("p", {}, `The live panel could not start. ${(error as Error).message}`));
    return;
  }
  // Keys pressed in the panel are not the notebook's shortcuts, which add and delete cells.
  host.dataset.lmSuppressShortcuts = "true";
  host.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey) event.stopPropagation();
  });
}

/** Brings to life each explorer that is still static. */
export function mountAll(panelOf: PanelOf): void {
  // In a notebook, the loader hands over the ones that it found.
  const { hosts = [] } = (document.currentScript ?? {}) as { hosts?: HTMLElement[] };
  const found = document.querySelectorAll<HTMLElement>(`.${EXPLORER_CLASS}`);
  for (const host of [...hosts, ...found]) mount(host, panelOf);
}
