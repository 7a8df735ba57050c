// Does all the work, on a page or in a worker, and reports what was allowed there. It starts by
// itself, since code that a test hands to the page is exempt from the policy on `eval`.
import { doAllWork } from './work.js';

const modules = { compiled: 0, refused: 0 };

WebAssembly.Module = new Proxy(WebAssembly.Module, {
  construct(Module, [bytes]) {
    try {
      const module = new Module(bytes);
      modules.compiled++;
      return module;
    } catch (error) {
      modules.refused++;
      throw error;
    }
  },
});

function canEvaluate() {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
}

async function report() {
  const input = await (await fetch('input.json')).json();
  return { results: doAllWork(input), modules, canEvaluate: canEvaluate() };
}

if (globalThis.document) globalThis.report = report();
else report().then(postMessage, reportError);
