import { type Model } from '../../plugin';
import type { Tables } from '../sql/tables';
import { addresses } from './addresses';
import { blocks, type BlockSchemas } from './blocks';
import { callbacks } from './callbacks';
import { capabilities } from './capabilities';
import { content } from './content';
import { coreHooks } from './core-hooks';
import { database } from './database';
import { elementor } from './elementor';
import { errors } from './errors';
import { escapers } from './escapers';
import { fields } from './fields';
import { files } from './files';
import { fixes } from './fixes';
import { hooks } from './hooks';
import { library } from './library';
import { markup } from './markup';
import { names } from './names';
import { otherPlugins } from './other-plugins';
import { pages } from './pages';
import { queries } from './queries';
import { request } from './request';
import { rest } from './rest';
import { sanitizers } from './sanitizers';
import { services } from './services';
import { settings } from './settings';
import { stores } from './stores';
import { templates } from './templates';
import { values } from './values';

export const wordpress = (schemas: BlockSchemas, tables: Tables): readonly Model[] => [
  addresses,
  blocks(schemas),
  callbacks,
  capabilities,
  content,
  coreHooks,
  database,
  elementor,
  errors,
  escapers,
  fields,
  files,
  fixes,
  hooks,
  library,
  markup,
  names,
  otherPlugins,
  pages,
  queries,
  request,
  rest,
  sanitizers,
  services,
  settings,
  stores(tables),
  templates,
  values,
];
