import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { decodeEntity } from 'html-entities';
import { errorMessage } from '../diagnostics';
import { decodeText } from '../system';

export interface XmlElement {
  name: string;
  /** Trimmed, with entities decoded. */
  text: string;
  children: XmlElement[];
}

export class XmlError extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

type ParsedNode = Record<string, ParsedNode[] | string | undefined>;

const CDATA = '#cdata';
const MAX_DEPTH = 200;

/**
 * Reads XML as Maven's parser does: HTML's named entities are known, those that the document declares are not,
 * and a stray byte is no error. No entity expands to more than one character.
 */
export function parseXml(bytes: Uint8Array): XmlElement {
  const text = decode(bytes).replace(/<!DOCTYPE[^[>]*(\[[^]*?\]\s*)?>/, (doctype) => doctype.replace(/[^\n]/g, ''));
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw new XmlError(verdict.err.msg, verdict.err.line);
  const [root, second] = toElement('', parseNodes(text)).children;
  if (!root || second) throw new XmlError('there must be exactly one root element');
  return root;
}

function parseNodes(text: string): ParsedNode[] {
  const parser = new XMLParser({
    preserveOrder: true,
    ignorePiTags: true,
    ignoreDeclaration: true,
    processEntities: false,
    parseTagValue: false,
    trimValues: false,
    cdataPropName: CDATA,
    maxNestedTags: MAX_DEPTH,
    jPath: false,
  });
  try {
    return parser.parse(text) as ParsedNode[];
  } catch (error) {
    throw new XmlError(errorMessage(error));
  }
}

function decode(bytes: Uint8Array): string {
  const head = Buffer.from(bytes.subarray(0, 200)).toString('latin1');
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(head)?.[1];
  if (declared === undefined || /^utf-?(8|16)/i.test(declared)) return decodeText(bytes);
  try {
    return new TextDecoder(declared).decode(bytes);
  } catch {
    // Java knows more names of encodings than Node. All that matters in a POM is ASCII in each of them.
    return decodeText(bytes);
  }
}

function toElement(name: string, nodes: ParsedNode[]): XmlElement {
  const children: XmlElement[] = [];
  let text = '';
  for (const node of nodes) {
    for (const key in node) {
      const value = node[key] ?? '';
      if (typeof value === 'string') text += value.includes('&') ? decodeEntities(value) : value;
      else if (key === CDATA) text += (value[0]?.['#text'] as string | undefined) ?? '';
      else children.push(toElement(key, value));
    }
  }
  return { name, text: text.trim(), children };
}

function decodeEntities(text: string): string {
  return text.replace(/&[^;&\s]*;?/g, (entity) => {
    const decoded = entity.endsWith(';') ? decodeEntity(entity, { level: 'html4' }) : entity;
    if (decoded === entity) throw new XmlError(`unknown entity ${entity.slice(0, 20)}`);
    return decoded;
  });
}

export function child(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((candidate) => candidate.name === name);
}

export function childText(element: XmlElement | undefined, name: string): string | undefined {
  return child(element, name)?.text;
}

/** The `item` elements inside a wrapper such as `<dependencies>`. */
export function listed(element: XmlElement | undefined, wrapper: string, item: string): XmlElement[] {
  return child(element, wrapper)?.children.filter((candidate) => candidate.name === item) ?? [];
}
