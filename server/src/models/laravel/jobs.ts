/* Jobs, which are taken to run where they are dispatched, and events, which any code that takes their class may get. */
import { each, UNKNOWN, type Amendment, type Call, type CallModel, type Model, type Value } from '../../plugin';
import { facade, modelOf } from './classes';

function handled(call: Call, job: Value): Value {
  call.invokeMagic(job, 'handle');
  return UNKNOWN;
}

const runs: CallModel = { evaluate: (call) => handled(call, call.arg(0)) };

function makes(firstArgument: number): CallModel {
  return { evaluate: (call) => handled(call, call.construct(call.owner, call.args.slice(firstArgument))) };
}

const announces: Amendment = { inspect: (call) => call.share(call.arg(0)) };

function raises(firstArgument: number): CallModel {
  return { evaluate: (call) => (call.share(call.construct(call.owner, call.args.slice(firstArgument))), UNKNOWN) };
}

export const jobs: Model = {
  amendments: { event: announces },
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
    {
      names: ['Illuminate\\Foundation\\Events\\Dispatchable'],
      methods: { ...each('dispatch broadcast', raises(0)), ...each('dispatchIf dispatchUnless', raises(1)) },
    },
  ]),
};
