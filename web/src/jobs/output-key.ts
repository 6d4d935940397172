/** Queries under this key are fetched again whenever the job moves on. */
export const outputKey = (jobId: string, ...rest: unknown[]): unknown[] => ['job output', jobId, ...rest];
