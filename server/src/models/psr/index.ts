import { type Model } from '../../plugin';
import { clients } from './clients';
import { messages } from './messages';

export const psr: Model = { classes: [messages, clients] };
