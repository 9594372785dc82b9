/* Jobs, which are taken to run where they are dispatched. */
import { each, UNKNOWN, type Call, type CallModel, type Model, type Value } from '../../plugin';
import { facade, modelOf } from './classes';

function handled(call: Call, job: Value): Value {
  call.invokeMagic(job, 'handle');
  return UNKNOWN;
}

const runs: CallModel = { evaluate: (call) => handled(call, call.arg(0)) };

function makes(firstArgument: number): CallModel {
  return { evaluate: (call) => handled(call, call.construct(call.owner, call.args.slice(firstArgument))) };
}

export const jobs: Model = {
  functions: each('dispatch dispatch_sync', runs),
  ...modelOf([
    {
      names: [
        ...facade('Bus'),
        'Illuminate\\Contracts\\Bus\\Dispatcher',
        'Illuminate\\Foundation\\Bus\\DispatchesJobs',
      ],
      methods: each('dispatch dispatchSync dispatchNow dispatchAfterResponse', runs),
    },
    {
      names: ['Illuminate\\Foundation\\Bus\\Dispatchable', 'Illuminate\\Foundation\\Queue\\Queueable'],
      methods: {
        ...each('dispatch dispatchSync dispatchAfterResponse', makes(0)),
        ...each('dispatchIf dispatchUnless', makes(1)),
      },
    },
  ]),
};
