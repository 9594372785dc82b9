import { ThemeColor, ThemeIcon, TreeItemCollapsibleState } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { grouped } from '../shared/finding-list';
import { INPUTS_REQUEST, type Input, type InputStatus, type Location } from '../shared/protocol';
import { shortRuleName } from '../shared/rules';
import { fileName, Node, opening, placeName, Tree, type Listing } from './tree';

const GROUPS: Record<InputStatus, { label: string; icon: string; colour: string; tooltip: string }> = {
  'reaches a sink': {
    label: 'Reaching a sink',
    icon: 'error',
    colour: 'problemsErrorIcon.foreground',
    tooltip: 'They lead to a finding.',
  },
  unchecked: {
    label: 'Unchecked',
    icon: 'question',
    colour: 'problemsWarningIcon.foreground',
    tooltip: 'They lead to no finding, but a function reads them without a check or an escaper.',
  },
  escaped: {
    label: 'Escaped',
    icon: 'shield',
    colour: 'testing.iconPassed',
    tooltip: 'They are escaped or cast where they are read.',
  },
  validated: {
    label: 'Validated',
    icon: 'pass',
    colour: 'testing.iconPassed',
    tooltip: 'They are checked where they are read.',
  },
};

export class InputsView extends Tree {
  constructor(private readonly server: LanguageClient) {
    super('phaint.inputs', 'No request input is read');
  }

  protected async list(): Promise<Listing> {
    const inputs = await this.server.sendRequest<Input<Location>[]>(INPUTS_REQUEST);
    const roots = grouped(inputs, ({ status }) => status).map(([status, members], index) => {
      const { label, icon, colour, tooltip } = GROUPS[status as InputStatus];
      const collapsibleState = index < 2 ? TreeItemCollapsibleState.Expanded : TreeItemCollapsibleState.Collapsed;
      return new Node(
        label,
        {
          id: status,
          tooltip,
          description: String(members.length),
          iconPath: new ThemeIcon(icon, new ThemeColor(colour)),
          collapsibleState,
        },
        members.map(inputNode),
      );
    });
    return { roots, isEmpty: inputs.length === 0 };
  }
}

function inputNode({ name, source, reads }: Input<Location>): Node {
  const children = reads.map(
    (read) =>
      new Node(placeName(read), {
        description: read.rules.map(shortRuleName).join(', ') || read.status,
        tooltip: fileName(read),
        command: opening(read),
      }),
  );
  return new Node(name === '*' ? '(any)' : name, { id: `${source}\n${name}`, description: source }, children);
}
