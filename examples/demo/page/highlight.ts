import { element } from './dom.js';

const TOKEN = /(`[^`]*`|'[^'\n]*'|"(?:\\.|[^"\\\n])*")|\b(const|let|return|for|if|of|new)\b|\b(\w+)(?=\()|\w+|[\s\S]/g;

export function highlight(code: string): (Node | string)[] {
  return [...code.matchAll(TOKEN)].map(([text, string, keyword, call]) => {
    const kind = (string && 'string') || (keyword && 'keyword') || (call && 'call');
    return kind ? element('span', text, kind) : text;
  });
}

/** The body of an exported function, cut from the text of its file. */
export function bodyOf(source: string, name: string): string {
  const match = new RegExp(`^export function ${name}\\(.*\\r?\\n([\\s\\S]+?)\\r?\\n}`, 'm').exec(source);
  if (match === null) throw new Error(`The source has no function ${name}`);
  return match[1].replace(/^ {2}/gm, '');
}
