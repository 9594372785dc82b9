/* CodeIgniter 2 and 3, which have one API, with HMVC's modules, and CodeIgniter 4. */
import type { FrameworkModel } from '../kit/framework';
import { actions } from './actions';
import { database } from './database';
import { isUsedBy } from './detection';
import { escapers } from './escapers';
import { files } from './files';
import { fixes } from './fixes';
import { loader } from './loader';
import { markup } from './markup';
import { records } from './records';
import { requests } from './requests';
import { responses } from './responses';
import { results } from './results';
import { fourthFunctions, services } from './services';
import { SETTINGS_FILES, settingsIn } from './settings';
import { signatures } from './signatures';
import { validation } from './validation';
import { views } from './views';

export const codeigniter: FrameworkModel = {
  isUsedBy,
  reads: SETTINGS_FILES,
  models({ texts, tables }) {
    const settings = settingsIn(texts);
    return [
      ...(settings.mayBeOlder ? [loader(settings)] : []),
      ...(settings.mayBeFourth ? [fourthFunctions] : []),
      services,
      requests(settings),
      ...actions(settings),
      validation,
      database(tables),
      signatures,
      results,
      records(tables),
      views(settings),
      escapers,
      markup(settings),
      responses(settings),
      files,
      fixes(settings),
    ];
  },
};
