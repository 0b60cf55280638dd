import { readRequest, Replies } from '../../host/processes/served-process.js';
import { serveConfigure, type Order } from '../../setup/configure-async.js';
import type { Subcommand } from '../subcommand.js';

/** The process that `configureAsync()` starts. */
export const subcommand: Subcommand = {
  define() {},
  run() {
    const replies = new Replies();
    serveConfigure(readRequest() as Order, (reply) => replies.send(reply));
    return replies.end();
  },
};
