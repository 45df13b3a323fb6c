// The entry of runtime.bundle.js, a classic script that brings each explorer on the page to life.
import { EXPLORER_CLASS, readSpec } from "../spec.js";
import { element } from "./dom.js";
import { createPanel } from "./panel.js";
import { STYLES } from "./styles.js";

function mount(host: HTMLElement): void {
  if (host.shadowRoot || !host.dataset.spec) return;
  const { spec } = host.dataset;
  try {
    const panel = createPanel(readSpec(JSON.parse(spec)));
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

// In a notebook, the loader hands over the panels that it found.
const { hosts = [] } = (document.currentScript ?? {}) as { hosts?: HTMLElement[] };
[...hosts, ...document.querySelectorAll<HTMLElement>(`.${EXPLORER_CLASS}`)].forEach(mount);
