import { engineStatus } from 'hashlinq';
import { byId, statusOf } from './dom.js';
import { startExplorer } from './explorer.js';
import { startJoinPanel } from './join-panel.js';
import { showRaceCode, startRacePanel } from './race-panel.js';

const { wasm, reason } = engineStatus();
byId('engine').textContent = wasm ? 'Engine: WebAssembly SIMD' : `Engine: TypeScript (${reason})`;
byId('engine').classList.toggle('warning', !wasm);

addEventListener('submit', (event) => event.preventDefault());
startJoinPanel();
startRacePanel();
showRaceCode().catch((error: Error) => {
  byId('race-query').textContent = `The code could not be shown: ${error.message}`;
});
startExplorer().catch((error: Error) => {
  statusOf(byId('summary')).say('failed', `The flights could not be shown: ${error.message}`);
});
