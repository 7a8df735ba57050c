// What `#threads` resolves to in Node. See `imports` in package.json.
import { availableParallelism } from 'node:os';
import { canTravel } from '../engine/pass.js';
import { runHere } from '../engine/runner.js';
import type { Runner } from '../engine/runner.js';
import { Pool } from './pool.js';
import { ResidentBlocks } from './staging.js';
import { ThreadedPass } from './threaded-pass.js';
import type { Team } from './threaded-pass.js';

let pool: Pool | undefined;

/** The process's pool. Making it starts nothing. */
export function getPool(): Pool {
  return (pool ??= new Pool());
}

/** A runner that uses up to `threads` threads, the calling one included. */
export function createRunner(threads?: number): Runner {
  let team: Team | undefined;
  return {
    run(pass) {
      const isAlone = threads === 1 || typeof SharedArrayBuffer === 'undefined';
      if (isAlone || pass.blocks.list().length === 1 || !canTravel(pass)) return runHere(pass);
      team ??= joinPool(threads ?? availableParallelism());
      return new ThreadedPass(pass, team).run();
    },
    close() {
      team?.resident.release();
      team?.pool.leave();
      team = undefined;
    },
  };
}

function joinPool(threads: number): Team {
  const pool = getPool();
  pool.enter();
  const resident = new ResidentBlocks(pool.shared);
  return { pool, resident, mostWorkers: threads - 1, blockTimes: new Map() };
}
