import { type Model } from '../../plugin';
import type { Tables } from '../sql/tables';
import { laravelSignatures } from '../signatures';
import { actions } from './actions';
import { aliases } from './aliases';
import { collections } from './collections';
import { container } from './container';
import { database } from './database';
import { dataTables } from './data-tables';
import { dates } from './dates';
import { files } from './files';
import { fixes } from './fixes';
import { helpers } from './helpers';
import { jobs } from './jobs';
import { livewire } from './livewire';
import { mail } from './mail';
import { ownRules } from './own-rules';
import { records } from './records';
import { requests } from './requests';
import { responses } from './responses';
import { routing } from './routing';
import { services } from './services';
import { strings } from './strings';
import { uploads } from './uploads';
import { uris } from './uris';
import { validation } from './validation';
import { views } from './views';

export { blade } from './blade';

export const laravel = (tables: Tables): readonly Model[] => [
  laravelSignatures,
  aliases,
  requests,
  uploads,
  validation,
  ownRules,
  routing,
  actions,
  responses,
  uris,
  views,
  livewire,
  mail,
  jobs,
  database,
  dataTables,
  records(tables),
  files,
  services,
  container,
  helpers,
  strings,
  dates,
  collections,
  fixes,
];
