import type { Usage } from '../../index.js';

export function describeUsage({ inputTokens, outputTokens, costUsd }: Usage): string {
  return `${inputTokens} tokens in, ${outputTokens} out, ${costUsd === null ? 'cost unknown' : dollars(costUsd)}`;
}

export const dollars = (amount: number): string => `$${amount.toFixed(4)}`;
