import { type DefaultTreeAdapterTypes as Tree, parseFragment } from "parse5";

export type Parent = Tree.ParentNode;
export type Child = Tree.ChildNode;
export type Element = Tree.Element;

export const isElement = (node: Child): node is Element => "tagName" in node;
export const isText = (node: Child): node is Tree.TextNode => node.nodeName === "#text";

export function attribute(element: Element, name: string): string | undefined {
  return element.attrs.find((attr) => attr.name === name)?.value;
}

export function setAttribute(element: Element, name: string, value: string): void {
  element.attrs = [...element.attrs.filter((attr) => attr.name !== name), { name, value }];
}

export function textOf(node: Child): string {
  return isText(node) ? node.value : isElement(node) ? node.childNodes.map(textOf).join("") : "";
}

/** Visits nodes from the top down. If `visit` gives HTML, that replaces the node and is not visited. */
export function rewrite(parent: Parent, visit: (node: Child) => string | undefined): void {
  parent.childNodes = parent.childNodes.flatMap((node) => {
    const html = visit(node);
    if (html !== undefined) return parseFragment(html).childNodes;
    if (isElement(node)) rewrite(node, visit);
    return node;
  });
}
