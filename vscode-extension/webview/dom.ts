import { splitAtCode } from "../src/text";

export type Child = Node | string;

/** Strings become text nodes, so that no name in a spec is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  children: Child[] = [],
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) made.append(child);
  return made;
}

export function button(
  attributes: Record<string, string>,
  text: string,
  onClick: () => void,
): HTMLButtonElement {
  const made = element("button", attributes, [text]);
  made.addEventListener("click", onClick);
  return made;
}

/** A line would break after the `?` of a persistent fact. */
export function code(text: string): HTMLElement {
  const parts = text.split(/(\?\w)/);
  return element(
    "code",
    {},
    parts.map((part, index) =>
      index % 2 === 0 ? part : element("span", { class: "unbroken" }, [part]),
    ),
  );
}

export function prose(sentence: string): Child[] {
  return splitAtCode(sentence).map((part, index) => (index % 2 === 0 ? part : code(part)));
}

/** Gives a class to these elements, and takes it from any others under the root. */
export function markOnly(root: Element, name: string, chosen: Iterable<Element>): void {
  for (const each of root.querySelectorAll(`.${name}`)) each.classList.remove(name);
  for (const each of chosen) each.classList.add(name);
}
