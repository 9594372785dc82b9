import { hasFile, hasPackage, type FrameworkModel, type ProjectFiles } from '../kit/framework';
import { addresses } from './addresses';
import { services } from './application';
import { database } from './database';
import { entries } from './entries';
import { files } from './files';
import { filters } from './filters';
import { fixes } from './fixes';
import { FORM_FILE } from './form-files';
import { Forms } from './forms';
import { input } from './input';
import { markup } from './markup';
import { mvc } from './mvc';
import { objects } from './objects';
import { records } from './records';
import { state } from './state';
import { utilities } from './utilities';
import { views } from './views';

const PACKAGE = /^joomla\/(?:joomla-)?cms$|^joomla-(?:component|module|plugin|template|package|library)$/;
const CORE_FILE = /^(?:[^/]+\/)?libraries\/(?:src\/Application\/CMSApplication|joomla\/factory)\.php$/;
/** In any other folder, a manifest belongs to an integration. */
const MANIFEST =
  /^(?:(?:src|source|code)\/)?(?:(?:administrator|admin|components?|manifests|packages?|modules|plugins\/[\w-]+|(?:com|mod|plg|pkg)_\w+)\/(?:[\w-]+\/){0,2})?(?!config\.|access\.)[\w.-]+\.xml$/;
const DECLARES_EXTENSION =
  /<(?:extension|install)\s[^>]*\btype=["'](?:component|module|plugin|package|template|library)["']/;
const SAMPLES = 6;

/** Nearly every file of an extension refuses to run without Joomla. */
function isMostlyGuarded(project: ProjectFiles): boolean {
  const scripts = project.paths.filter((path) => path.endsWith('.php'));
  const sample = scripts.filter((_, at) => at % Math.ceil(scripts.length / SAMPLES) === 0);
  return sample.filter((path) => /\bdefined\s*\(\s*['"]_JEXEC/.test(project.textOf(path))).length > sample.length / 2;
}

export const joomla: FrameworkModel = {
  isUsedBy: (project) =>
    hasPackage(project, PACKAGE) ||
    hasFile(project, CORE_FILE) ||
    hasFile(project, /^[^/]+\.xml$/, DECLARES_EXTENSION) ||
    hasFile(project, MANIFEST, DECLARES_EXTENSION) ||
    isMostlyGuarded(project),
  reads: FORM_FILE,
  models({ texts, tables }) {
    const forms = new Forms(texts);
    return [
      filters,
      input,
      services,
      state,
      objects,
      database(tables),
      records(tables),
      forms.model,
      mvc(forms),
      views,
      entries(forms),
      addresses,
      markup,
      files,
      utilities,
      fixes,
    ];
  },
};
