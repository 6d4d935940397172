import type { ErrorCode } from '../core/index.js';

type Refusal = { code: ErrorCode; message: string; details?: Record<string, unknown>; requestId?: string };

type Body = {
  message?: string;
  field_errors?: { field: string; message: string }[];
  error?: { code: string; message: string; details?: Record<string, unknown>; request_id?: string };
};

/** A refusal of the URT API, with the code and details that any other route would have given. */
export function urtErrorIn({ message = '', field_errors, error }: Body): Refusal | undefined {
  if (field_errors) {
    const problems = field_errors.map(({ field, message }) => ({ path: field, message }));
    return { code: 'invalid_request', message, details: { problems } };
  }
  if (!error?.request_id) return undefined;
  const code = error.code === 'INVALID_TRANSITION' ? 'conflict' : (error.code.toLowerCase() as ErrorCode);
  return { code, message: error.message, details: error.details, requestId: error.request_id };
}
