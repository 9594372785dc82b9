/* The pieces of a text that a function puts together, with the values that they had. */
import { draftsOf, listedIn } from '../../../syntax/drafts';
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { spend } from '../../domain/budget';
import { constant, ofType, scalarText, UNKNOWN, type Value } from '../../domain/value';
import type { KeyPattern, TextPiece } from '../../spec/stores';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { keysInProperty } from '../state/key-properties';
import { listedKeys } from './listed-keys';

/** Of variables that are made from other variables. */
const MAX_DEPTH = 6;
const MAX_KEYS = 64;
const UNKNOWN_KEY: readonly KeyPattern[] = ['*'];
const CONVERSION = /(%(?:\d+\$)?[-+0 ]*\d*(?:\.\d+)?[a-zA-Z%])/;

export class Piece implements TextPiece {
  constructor(
    private readonly frame: Frame,
    readonly value: Value,
    private readonly expression?: Expression,
    private readonly depth = 0,
  ) {}

  private of(expression: Expression): Piece {
    const { frame, depth } = this;
    spend(1);
    const value = expression.op === 'literal' ? constant(expression.value) : frame.values[expression.at];
    return new Piece(frame, value ?? UNKNOWN, expression, depth + 1);
  }

  get label(): string | undefined {
    return this.expression && labelOf(this.expression);
  }

  items(): Piece[] {
    return this.expression ? listedIn(this.frame.fn.body, this.expression).map((item) => this.of(item)) : [];
  }

  drafts(): Piece[][] {
    const { frame, expression } = this;
    if (!expression || this.depth > MAX_DEPTH) return [];
    if (expression.op !== 'call')
      return draftsOf(frame.fn.body, expression).map((all) => all.map((each) => this.of(each)));
    const [first, ...others] = (expression.args ?? []).map(({ value }) => value);
    const composer = first && frame.program.models.composers.get(expression.names.at(-1)?.toLowerCase() ?? '');
    if (composer === 'format') return this.formatted(first as Expression, others);
    const items = composer === 'list' && others[0] ? listedIn(frame.fn.body, others[0]) : [];
    return first && items.length > 0
      ? [
          items
            .flatMap((item) => [first, item])
            .slice(1)
            .map((each) => this.of(each)),
        ]
      : [];
  }

  private formatted(format: Expression, args: readonly Expression[]): Piece[][] {
    let next = 0;
    const fill = (text: string, at: number): Piece => {
      if (at % 2 === 0 || text === '%%') return new Piece(this.frame, constant(text));
      const [, position] = /^%(\d+)\$/.exec(text) ?? [];
      const argument = args[position === undefined ? next++ : Number(position) - 1];
      return argument && text.endsWith('s') ? this.of(argument) : new Piece(this.frame, ofType(Type.Number));
    };
    const filled = (piece: Piece): Piece[] => {
      const [only] = piece.value.constants ?? [];
      if (typeof only === 'string') return only.split(CONVERSION).map(fill);
      return piece.drafts()[0]?.flatMap(filled) ?? [piece];
    };
    return [filled(this.of(format))];
  }

  listedKeys(): readonly string[] {
    const { frame, value, expression } = this;
    if (value.constants?.length) return value.constants.map(scalarText);
    if (!expression || value.taints.some(({ origin }) => origin.isFresh)) return [];
    const kept = keysInProperty(frame, value);
    const listed = kept.length > 0 ? kept : listedKeys(frame, expression);
    if (listed.length > 0) return listed;
    const append = (starts: readonly string[], piece: Piece): readonly string[] => {
      const ends = piece.listedKeys();
      return Math.min(starts.length, ends.length) > 2 ? [] : starts.flatMap((start) => ends.map((end) => start + end));
    };
    return this.drafts().flatMap((pieces) => pieces.reduce(append, ['']));
  }

  keys(): readonly KeyPattern[] {
    const { frame, value } = this;
    if (value.constants?.length)
      return value.constants.length <= MAX_KEYS ? value.constants.map(scalarText) : UNKNOWN_KEY;
    frame.dependsOn(value, Use.Key);
    const kept = keysInProperty(frame, value);
    if (kept.length > 0 && kept.length <= MAX_KEYS) return kept;
    const built = this.drafts().flatMap((pieces) => pieces.reduce<readonly KeyPattern[]>(appendKeys, ['']));
    if (built.length > 0 && built.length <= MAX_KEYS) return [...new Set(built)];
    const isInput = value.taints.some(({ origin }) => origin.isFresh);
    const label = isInput ? undefined : this.label;
    return label === undefined ? UNKNOWN_KEY : [`{${label}}`];
  }
}

function appendKeys(starts: readonly KeyPattern[], piece: Piece): readonly KeyPattern[] {
  const ends = piece.keys();
  return starts.flatMap((start) =>
    (starts.length * ends.length <= MAX_KEYS ? ends : UNKNOWN_KEY).map((end) => (start + end).replace(/\*+/g, '*')),
  );
}

/** Two places that name the same property, constant or getter mostly mean the same key. A variable's name says less. */
function labelOf(expression: Expression): string | undefined {
  switch (expression.op) {
    case 'property':
    case 'staticProperty':
    case 'classConstant':
      return typeof expression.name === 'string' ? expression.name : undefined;
    case 'constant':
      return expression.names.at(-1);
    case 'index':
      return expression.key?.op === 'literal' ? `[${scalarText(expression.key.value)}]` : undefined;
    case 'call':
    case 'methodCall':
    case 'staticCall': {
      const name = expression.op === 'call' ? expression.names.at(-1) : expression.name;
      const args = (expression.args ?? []).map(({ value }) =>
        value.op === 'literal' ? scalarText(value.value) : undefined,
      );
      return typeof name === 'string' && !args.includes(undefined) ? `${name}(${args.join()})` : undefined;
    }
    default:
      return undefined;
  }
}
