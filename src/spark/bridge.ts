// Calls to the bridge, and the life of its process.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { FitkitError } from '../base/errors.js';
import { encodeMessage, readMessages } from '../executor/messages.js';
import { engineError, explainFailure } from './failures.js';
import { checkLaunch, launch } from './launch.js';
import type { SparkOptions } from './options.js';

interface Reply {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: string;
}

/** How long Spark may take to stop before it is killed. */
const STOP_TIMEOUT = 15_000;
/** How many of the driver's last lines are kept to explain its end. Those of Java's stacks are not. */
const LOG_LINES = 200;
const STACK_LINE = /^\s+at /;

export class Bridge {
  readonly #child: ChildProcess;
  readonly #socket: Promise<Socket>;
  readonly #ended: Promise<void>;
  readonly #pending = new Map<number, (reply: Reply | FitkitError) => void>();
  readonly #log: string[] = [];
  #handles: Pick<Socket, 'ref' | 'unref'>[];
  #connected: Socket | undefined;
  #calls = 0;
  #failure: FitkitError | undefined;

  private constructor(
    child: ChildProcess,
    socket: Promise<Socket>,
    tidy: () => Promise<void>,
    { onLog }: SparkOptions,
  ) {
    [this.#child, this.#socket] = [child, socket];
    const pipes = [child.stdout, child.stderr] as Socket[];
    this.#handles = [child as unknown as Socket, ...pipes];
    for (const input of pipes) {
      createInterface({ input }).on('line', (line) => {
        if (!STACK_LINE.test(line)) this.#log.push(line);
        if (this.#log.length > LOG_LINES) this.#log.shift();
        onLog?.(line);
      });
    }
    void socket.then((own) => this.#listen(own));
    this.#ended = this.#watch().then(tidy);
  }

  static async start(options: SparkOptions): Promise<Bridge> {
    const submit = await checkLaunch(options);
    // Only this user can enter the folder, and so reach the socket.
    const folder = await mkdtemp(join(tmpdir(), 'fitkit-')).catch((cause: unknown) => {
      throw unusableFolder(cause);
    });
    const [address, server] = [join(folder, 'socket'), createServer().unref()];
    const tidy = (): Promise<void> => (
      server.close(),
      rm(folder, { recursive: true, force: true })
    );
    try {
      await once(server.listen(address), 'listening');
      const socket = new Promise<Socket>((resolve) => server.once('connection', resolve));
      return new Bridge(await launch(submit, address, options), socket, tidy, options);
    } catch (cause) {
      await tidy();
      throw unusableFolder(cause);
    }
  }

  /** Calls a method of `Driver` in fitkit_bridge.py. */
  call<Result>(method: string, given: object): Promise<Result> {
    if (this.#failure) return Promise.reject(this.#failure);
    const id = this.#calls++;
    void this.#socket.then((socket) => {
      for (const bytes of encodeMessage({ id, method, arguments: given })) socket.write(bytes);
    });
    return new Promise((resolve, reject) => {
      this.#pending.set(id, (reply) => {
        this.#pending.delete(id);
        this.#holdOpen();
        if (reply instanceof Error) reject(reply);
        else if (reply.error === undefined) resolve(reply.result as Result);
        else reject(this.#explain(reply.error));
      });
      this.#holdOpen();
    });
  }

  /** Resolves when no process is left. */
  async close(): Promise<void> {
    this.#fail(engineError('the engine has been closed. Connect again.'));
    for (const handle of this.#handles) handle.ref();
    this.#connected?.end();
    const timer = setTimeout(
      () => {
        this.#kill();
      },
      this.#connected ? STOP_TIMEOUT : 0,
    );
    await this.#ended;
    clearTimeout(timer);
  }

  /** When Spark stops of its own accord, only its log says why. */
  #explain(error: string): FitkitError {
    const hasStopped = /SparkContext was shut ?down|stopped SparkContext|Py4JNetworkError/.test(
      error,
    );
    return explainFailure(hasStopped ? `${this.#log.join('\n')}\n${error}` : error);
  }

  async #listen(socket: Socket): Promise<void> {
    this.#handles.push((this.#connected = socket));
    try {
      for await (const { value } of readMessages(socket))
        this.#pending.get((value as Reply).id)?.(value as Reply);
    } catch {
      // The process is ending, and the end of its log has the reason.
    }
  }

  async #watch(): Promise<void> {
    const closed = once(this.#child, 'close').catch(() => undefined);
    await once(this.#child, 'exit').catch((error: unknown) => this.#log.push(String(error)));
    // Python may have outlived Java, and would hold the pipes open.
    this.#kill();
    await Promise.race([closed, new Promise((resolve) => setTimeout(resolve, 1000).unref())]);
    const { signalCode } = this.#child;
    const killed =
      signalCode &&
      engineError(
        `its driver was ended by ${signalCode}. Check this machine's memory, and connect again.`,
      );
    this.#fail(killed ?? explainFailure(this.#log.join('\n')));
    this.#connected?.destroy();
    this.#handles = [];
  }

  #kill(): void {
    try {
      if (this.#child.pid !== undefined) process.kill(-this.#child.pid, 'SIGKILL');
    } catch {
      // No process of the group is left.
    }
  }

  #fail(failure: FitkitError): void {
    this.#failure ??= failure;
    for (const settle of [...this.#pending.values()]) settle(this.#failure);
  }

  /** An idle engine does not keep Node alive. */
  #holdOpen(): void {
    for (const handle of this.#handles) {
      if (this.#pending.size > 0) handle.ref();
      else handle.unref();
    }
  }
}

function unusableFolder(cause: unknown): FitkitError {
  const cure = 'Set TMPDIR to a folder with a short path and some room.';
  return engineError(`the bridge cannot be set up in ${tmpdir()}. ${cure}`, cause);
}
