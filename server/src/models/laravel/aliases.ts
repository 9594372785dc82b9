/* The short names that the configuration or a provider gives to classes. */
import { expressionsIn, type Expression, type FileIr, type Model } from '../../plugin';

type Alias = readonly [alias: string, className: string];

function nameIn(expression: Expression | undefined): string | undefined {
  if (expression?.op === 'literal' && typeof expression.value === 'string') return expression.value.replace(/^\\/, '');
  const isClass = expression?.op === 'classConstant' && expression.name === 'class';
  return isClass && typeof expression.owner === 'string' ? expression.owner : undefined;
}

function pair(alias: Expression | undefined, target: Expression | undefined): Alias[] {
  const [short, className] = [nameIn(alias), nameIn(target)];
  return short !== undefined && className?.includes('\\') ? [[short, className]] : [];
}

/** The list may be merged with the framework's own, in a chain of calls. */
function configured(expression: Expression): Alias[] {
  const list = expression.op === 'array' ? expression.items.find(({ key }) => nameIn(key) === 'aliases') : undefined;
  return expressionsIn({ statements: list?.value ? [{ op: 'expression', value: list.value }] : [] }).flatMap((each) =>
    each.op === 'array' ? each.items.flatMap(({ key, value }) => pair(key, value)) : [],
  );
}

/** The container has a method of this name too, whose first argument is a class or a key in lower case. */
function loaded(expression: Expression): Alias[] {
  if (expression.op !== 'methodCall' || expression.name !== 'alias') return [];
  const [alias, target] = (expression.args ?? []).map(({ value }) => value);
  return pair(alias, target).filter(([short]) => /^[A-Z]\w*$/.test(short));
}

function aliasesIn(path: string, { functions }: FileIr): Alias[] {
  const read = /(?:^|\/)config\/app\.php$/.test(path) ? configured : /Provider\.php$/.test(path) ? loaded : undefined;
  return read ? functions.flatMap(({ body }) => expressionsIn(body).flatMap(read)) : [];
}

export const aliases: Model = { aliasesIn };
