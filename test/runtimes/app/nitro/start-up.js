// As a plugin, this loads the kernels at start-up. Nitro loads a route only at its first request.
import { engineStatus } from 'hashlinq';
import { table } from 'hashlinq/columns';

export default () => {
  globalThis.loaded = [engineStatus, table];
};
