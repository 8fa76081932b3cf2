import type { Bundled } from './host.js';

export type Template = (data: object) => string;

/** With Unix line ends, however the package was checked out. */
export function templateText(bundled: Bundled, name: string): string {
  return bundled.read(`templates/${name}.hbs`).replaceAll('\r\n', '\n');
}

/** Gives a function that compiles the plain-text templates of one folder under `templates/`, or as `/name` its top. */
export async function templateFolder(bundled: Bundled, folder: string): Promise<(name: string) => Template> {
  const { default: handlebars } = await import('handlebars');
  const compiled = new Map<string, Template>();
  return (name) => {
    let template = compiled.get(name);
    if (!template) {
      // A netlist is not HTML: text is made safe by `commentText`. Data is never compiled, so `{{` in it stays text.
      const text = templateText(bundled, name.startsWith('/') ? name.slice(1) : `${folder}/${name}`);
      compiled.set(name, (template = handlebars.compile(text, { noEscape: true, strict: true })));
    }
    return template;
  };
}

/** A template that escapes its data as HTML, with partials from its own folder. */
export async function pageTemplate(
  bundled: Bundled,
  folder: string,
  name: string,
  partials: readonly string[] = [],
): Promise<Template> {
  const handlebars = (await import('handlebars')).default.create();
  for (const partial of partials) handlebars.registerPartial(partial, templateText(bundled, `${folder}/${partial}`));
  return handlebars.compile(templateText(bundled, `${folder}/${name}`), { strict: true, preventIndent: true });
}
