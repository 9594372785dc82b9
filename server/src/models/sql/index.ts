import { each, type Model } from '../../plugin';
import { builders } from './builders';
import { queries } from './queries';
import type { Tables } from './tables';

export const sql = (tables: Tables): Model => ({
  onStatements: queries(tables),
  composers: { sprintf: 'format', ...each('implode join', 'list' as const), array_keys: 'keys' },
  amendments: builders(tables),
});
