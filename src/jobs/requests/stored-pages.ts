/** Names the job whose pages are read again. It is a class so that no JSON request can name another client's. */
export class StoredPages {
  constructor(readonly jobId: string) {}
}
