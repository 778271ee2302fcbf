export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Strings go in as text nodes, so nothing from the data or the visitor is ever parsed as markup. */
export function element(tag: string, content: string | readonly Node[], className?: string): HTMLElement {
  const node = document.createElement(tag);
  node.append(...(typeof content === 'string' ? [content] : content));
  if (className !== undefined) node.className = className;
  return node;
}

export function formatNumber(value: number, digits = 0): string {
  return value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

export function plural(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function fieldsOf(form: HTMLFormElement): Record<string, string> {
  const fields: Record<string, string> = {};
  new FormData(form).forEach((value, name) => {
    fields[name] = String(value);
  });
  return fields;
}
