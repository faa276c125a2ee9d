// The hooks module. Were it TypeScript, `claude plugin validate` would check every source file of
// the plugin as if it ran inside the client, and fail on each use of Node's API.
import { addLiveView } from '../src/view/live-view.ts';

export function register(on) {
  addLiveView(on);
}
