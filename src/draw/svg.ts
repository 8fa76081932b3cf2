/** Text that is already markup. A plain string is always escaped, so nothing a user wrote can become an element. */
export interface Markup {
  readonly xml: string;
}

export type Content = Markup | string | false | undefined | readonly Content[];
export type Attributes = Readonly<Record<string, string | number | undefined>>;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function escaped(text: string): string {
  // XML has no way to write most control characters, half a surrogate pair, or the last two code points of the plane.
  return text.replace(/[&<>"\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, (char) => ENTITIES[char] ?? '\uFFFD');
}

export function toHundredths(value: number): number {
  return Math.round(100 * value) / 100;
}

function serialised(content: Content): string {
  if (!content) return '';
  if (typeof content === 'string') return escaped(content);
  return 'xml' in content ? content.xml : content.map(serialised).join('');
}

export function element(name: string, attributes: Attributes, ...children: Content[]): Markup {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${typeof value === 'number' ? toHundredths(value) : escaped(value)}"`,
  );
  const inner = serialised(children);
  // White space within a text element would be drawn.
  const end = name === 'tspan' ? '' : '\n';
  return { xml: `<${name}${written.join('')}${inner ? `>${inner}</${name}>` : '/>'}${end}` };
}

/** An SVG document on white, which can also stand inside an HTML page. */
export function svgDocument(
  { title, width, height }: { readonly title: string; readonly width: number; readonly height: number },
  lettering: Attributes,
  ...content: Content[]
): string {
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  return element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', ...size, role: 'img', ...lettering },
    element('title', {}, title),
    element('rect', { width, height, fill: '#fff' }),
    content,
  ).xml;
}
