/* Adds findings to a project's baseline, or takes them out. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { URI } from 'vscode-uri';
import type { BaselineChange } from '../../../shared/triage';
import { findingsOf } from '../features/findings';
import type { Finding } from '../features/report';
import { SourceText } from '../syntax/source-text';
import { entryFor, readBaseline, writeBaseline } from '../workspace/baseline';
import { CONFIGURATION_FILE } from '../workspace/configuration';
import { settingEdit } from '../workspace/declare';
import { UserError } from '../workspace/errors';
import { relativePath } from '../workspace/file-finder';
import type { Documents } from './documents';
import type { OpenProject } from './open-project';
import { workspaceEdit, type EditSupport } from './workspace-edits';

const USUAL_NAME = 'phaint-baseline.json';

/** The project must have settled. Throws a `UserError`, with nothing written, if it cannot be done. */
export function changeBaseline(
  open: OpenProject,
  chosen: readonly Finding[],
  { remove, documents, support }: { remove: boolean; documents: Documents; support: EditSupport },
): BaselineChange {
  const { root, configuration, configurationFolder } = open.project.options;
  const isNamed = configuration.baseline !== undefined;
  const [mistake] = open.mistakes;
  // The file that cannot be read may well name a baseline.
  if (!isNamed && mistake) throw new UserError(mistake.message);
  const file = configuration.baseline ?? path.join(configurationFolder, USUAL_NAME);
  const uri = URI.file(file).toString();
  if (remove && !isNamed) return { uri, findings: 0 };
  const naming = isNamed ? undefined : namingEdit(open.configurationFile, documents, support);
  const shownName = relativePath(root, file);
  const fingerprints = new Set(chosen.map(({ fingerprint }) => fingerprint));
  // Findings come with their inputs only once a baseline is named.
  const findings = isNamed
    ? chosen
    : findingsOf(open.analysed.codebase, { ...configuration, baseline: file }).filter(({ fingerprint }) =>
        fingerprints.has(fingerprint),
      );
  const before = existsSync(file) ? readBaseline(file, shownName) : [];
  const kept = before.filter(({ fingerprint }) => !fingerprints.has(fingerprint));
  const added = findings.map((each) => entryFor(relativePath(path.dirname(file), path.join(root, each.path)), each));
  writeBaseline(file, shownName, remove ? kept : [...kept, ...added]);
  return { uri, findings: remove ? before.length - kept.length : added.length, ...(naming && { naming }) };
}

function namingEdit(file: string, documents: Documents, support: EditSupport): BaselineChange['naming'] {
  const document = documents.withFile(file);
  const setting = settingEdit(file, document?.text, ['baseline'], USUAL_NAME);
  if (!setting) throw new UserError(`${CONFIGURATION_FILE} is not valid JSON, so it cannot name a baseline.`);
  const { uri = URI.file(file).toString(), version = null } = document ?? {};
  const target = { uri, version, source: new SourceText(setting.before ?? ''), isNew: setting.before === undefined };
  if (target.isNew && support.refusesNewFiles)
    throw new UserError(`This editor cannot create ${CONFIGURATION_FILE}. Create it, and try again.`);
  return { uri, edit: workspaceEdit(target, setting.edits, support) };
}
