/** Where a flow job finds uploads and keeps files. Give absolute paths, since it may be resumed from elsewhere. */
export type LocalPaths = {
  flowDir?: string;
  outputDir?: string;
  fallbackDir?: string;
  debugFolders?: string[];
};

/** Lets a job name files of this machine. It is a class so that no JSON request can make one. */
export class LocalAccess {
  constructor(readonly paths: LocalPaths = {}) {}
}
