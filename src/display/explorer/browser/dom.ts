type Child = Node | string;

/** An element. Children that are strings become text, so nothing of the user's is read as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export function button(label: string, action: () => void): HTMLButtonElement {
  const node = element("button", { type: "button" }, label);
  node.addEventListener("click", action);
  return node;
}

export function select(name: string, choices: [value: string, label: string][]): HTMLSelectElement {
  const options = choices.map(([value, label]) => element("option", { value }, label));
  return element("select", { "aria-label": name }, ...options);
}

/** Shows these children, and moves none that are in place, since that would take their focus. */
export function arrange(parent: Element, children: Element[]): void {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach((child, i) => {
    if (parent.children[i] !== child) parent.insertBefore(child, parent.children[i] ?? null);
  });
}

/** Changes the text only if it differs, since a screen reader announces each change of a status. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** A part of the panel. `update` makes it show the session's present state. */
export interface Part {
  node: HTMLElement;
  update(): void;
}

/** How parts reach the session, which Reset replaces, and change it. */
export interface Context<S> {
  readonly session: S;
  /** Makes a change, and updates every part. */
  change(action: (session: S) => void): void;
}

/** Follows a slider once a frame, so that a slow refit cannot queue up behind the pointer. */
export function onSlide(slider: HTMLInputElement, action: (value: number) => void): void {
  let pending: number | undefined;
  const flush = (): void => {
    const value = pending;
    pending = undefined;
    if (value !== undefined) action(value);
  };
  slider.addEventListener("input", () => {
    if (pending === undefined) requestAnimationFrame(flush);
    pending = slider.valueAsNumber;
  });
  slider.addEventListener("change", flush);
}

/** A typed number: also ∞ or inf, a decimal comma or a typeset minus. NaN for anything else. */
function readNumber(text: string): number {
  const plain = text
    .trim()
    .replace("−", "-")
    .replace(/∞|inf(inity)?/i, "Infinity")
    // 1,000 could be either a thousand or one.
    .replace(/,(?!\d{3}$)|(?<=^-?0),/, ".");
  return plain === "" ? NaN : Number(plain);
}

/** A box for a number. `accept` gets what was typed, and returns the reason if it refuses that. */
export function numberBox(
  name: string,
  accept: (value: number, text: string) => string | undefined,
): { box: HTMLInputElement; fault: HTMLElement; show(text: string): void } {
  const box = element("input", { type: "text", "aria-label": name, autocomplete: "off" });
  const fault = element("p", { class: "fault", role: "alert" });
  const mark = (reason = ""): void => {
    setText(fault, reason);
    box.setAttribute("aria-invalid", String(reason !== ""));
  };
  box.addEventListener("change", () => mark(accept(readNumber(box.value), box.value.trim())));
  return {
    box,
    fault,
    show(text) {
      box.value = text;
      mark();
    },
  };
}
