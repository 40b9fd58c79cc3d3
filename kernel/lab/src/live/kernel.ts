// Requests to the kernel. Each opens a comm, and its reply closes that.

import type { ISessionContext } from '@jupyterlab/apputils';

import type { Exchanges, Line, Reply } from './protocol';

const TARGET = 'deltahat.live';
const PATIENCE_IN_MILLISECONDS = 400;
const NO_KERNEL = 'this needs a running deltahat kernel';

export class KernelLine implements Line {
  /** The kernel drops a request when a later one has the same sender. */
  private readonly sender = Math.random().toString(36).slice(2);
  private latest = 0;

  constructor(private readonly session: () => ISessionContext | undefined) {}

  hangUp(): void {
    this.latest++;
  }

  async ask<Ask extends keyof Exchanges>(
    ask: Ask,
    request: Exchanges[Ask]['request'],
    onWait: () => void,
  ): Promise<Reply<Ask>> {
    const turn = ++this.latest;
    const isWanted = () => turn === this.latest;
    const timer = setTimeout(() => isWanted() && onWait(), PATIENCE_IN_MILLISECONDS);
    try {
      while (isWanted()) {
        const reply = await this.send<Ask>({ ...request, ask, sender: this.sender });
        // A request that gave way to a cell is sent again, and waits behind that.
        if (isWanted() && reply.status !== 'abandoned') return reply;
      }
      return { status: 'abandoned' };
    } finally {
      clearTimeout(timer);
    }
  }

  private async send<Ask extends keyof Exchanges>(data: object): Promise<Reply<Ask>> {
    const session = this.session();
    if (session?.pendingInput) return { status: 'error', message: 'a cell is waiting for input' };
    if (session && !session.isReady && !session.hasNoKernel) await session.ready;
    const kernel = session?.session?.kernel;
    let reply: Reply<Ask> = { status: 'error', message: NO_KERNEL };
    if (!kernel) return reply;
    try {
      const comm = kernel.createComm(TARGET);
      comm.onClose = ({ content }) => {
        if (content.data.status) reply = content.data as unknown as Reply<Ask>;
      };
      await comm.open(data as Record<string, string>).done;
    } catch {
      return { status: 'error', message: 'the kernel stopped before it could answer; try again' };
    }
    return reply;
  }
}
