export type Stage = 'discovering' | 'generating' | 'fixing' | 'testing' | 'reading' | 'choosing';

/** What an agent is about to do. */
export type Progress = { stage: Stage; message: string };

/** The agent waits for it. */
export type OnProgress = (progress: Progress) => void | Promise<void>;
