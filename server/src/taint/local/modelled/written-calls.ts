/* A function's method calls as its text shows them, whatever their order. */
import type { Body, Expression, Site } from '../../../syntax/ir';
import { expressionsIn } from '../../../syntax/walk';
import type { WrittenCall } from '../../spec/call';

function rootSlot(expression: Expression | undefined): number | undefined {
  if (expression?.op === 'methodCall' || expression?.op === 'property') return rootSlot(expression.object);
  return expression?.op === 'variable' ? expression.slot : undefined;
}

export function writtenCalls(body: Body, site: Site): WrittenCall[] {
  const all = expressionsIn(body);
  const assignment = all.find((each) => each.op === 'assign' && each.value.at === site);
  const slot = rootSlot(assignment?.op === 'assign' ? assignment.target : all.find(({ at }) => at === site));
  return all.flatMap((each) => {
    if (each.op !== 'methodCall' || typeof each.name !== 'string') return [];
    const args = (each.args ?? []).map(({ value }) => (value.op === 'literal' ? value.value : undefined));
    return [{ name: each.name, args, isOnSameVariable: slot !== undefined && rootSlot(each) === slot }];
  });
}
