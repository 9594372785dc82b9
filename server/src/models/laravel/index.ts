import { type Model } from '../../plugin';
import { collections } from './collections';
import { container } from './container';
import { database } from './database';
import { dates } from './dates';
import { fixes } from './fixes';
import { helpers } from './helpers';
import { jobs } from './jobs';
import { mail } from './mail';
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

export const laravel: readonly Model[] = [
  requests,
  uploads,
  validation,
  routing,
  responses,
  uris,
  views,
  mail,
  jobs,
  database,
  services,
  container,
  helpers,
  strings,
  dates,
  collections,
  fixes,
];
