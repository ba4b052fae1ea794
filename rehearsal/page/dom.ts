// DOM helpers. A string child always becomes a text node, so text from a place is never parsed as HTML.

type Child = Node | string | false | undefined;

/** A bidirectional control in a place's text could reorder the text around it. */
const CONTROL_PATTERN = /(?![\t\n\r])[\p{Cc}\p{Bidi_Control}]/gu;

export function createElement<Tag extends keyof HTMLElementTagNameMap>(
	tag: Tag,
	properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
	...children: Child[]
): HTMLElementTagNameMap[Tag] {
	const createdElement = Object.assign(document.createElement(tag), properties);
	for (const child of children)
		if (child !== undefined && child !== false)
			createdElement.append(typeof child === "string" ? child.replace(CONTROL_PATTERN, "\uFFFD") : child);
	return createdElement;
}

export function createDiv(className: string, ...children: Child[]): HTMLDivElement {
	return createElement("div", { className }, ...children);
}

export function createSpan(className: string, ...children: Child[]): HTMLSpanElement {
	return createElement("span", { className }, ...children);
}

export function createPanel(className: string, heading: string, ...children: Child[]): HTMLElement {
	return createElement("section", { className: `panel ${className}` }, createElement("h2", {}, heading), ...children);
}

/** Sets an element's text, and hides the element if the text is empty. */
export function setTextOrHide(target: HTMLElement, text: string): void {
	if (target.textContent !== text) target.textContent = text;
	target.hidden = text === "";
}
