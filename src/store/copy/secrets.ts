import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { GannetError } from '../../core/index.js';
import { keptSecret, Vault } from '../vault.js';
import type { Folder } from './folder.js';

/** The name of every column that holds what a vault has sealed. */
export const SEALED = 'sealed';

/** The secret that the folder's data stays under, and what brings a value under it. */
export type FolderSecret = { secret: string; unreadable: number; reseal(sealed: Uint8Array): Uint8Array };

/**
 * A folder is used under GANNET_SECRET or under its own key, and at times under each in turn. The one
 * that opens most is taken to be its secret, and what the other sealed is sealed anew.
 */
export async function secretOfFolder(folder: Folder, dataDir: string, given: string): Promise<FolderSecret> {
  const keyFile = join(dataDir, 'secret.key');
  const keyOf = (secret: string): { secret: string; vault: Vault; opened: number } => ({
    secret,
    vault: new Vault(secret),
    opened: 0,
  });
  const setKey = keyOf(given);
  const ownKey = existsSync(keyFile) ? keyOf(keptSecret(keyFile)) : setKey;
  const openerOf = (sealed: Uint8Array): typeof ownKey | undefined =>
    [ownKey, setKey].find(({ vault }) => vault.opens(sealed));

  let unreadable = 0;
  for await (const sealed of sealedValues(folder)) {
    const key = openerOf(sealed);
    if (key) key.opened++;
    else unreadable++;
  }
  const main = setKey.opened > ownKey.opened ? setKey : ownKey;
  return {
    secret: main.secret,
    unreadable,
    reseal: (sealed) => {
      const key = openerOf(sealed) ?? main;
      return key === main ? sealed : main.vault.seal(key.vault.unseal(sealed));
    },
  };
}

export function unknownSecret(count: number): GannetError {
  return new GannetError(
    'invalid_request',
    `Neither GANNET_SECRET nor the folder's secret.key opens ${count} of its stored secrets. Set GANNET_SECRET as it was when the folder was used, here and on every node. If that secret is lost, add --keep-unreadable.`,
  );
}

async function* sealedValues(folder: Folder): AsyncIterable<Uint8Array> {
  for (const table of await folder.tables()) {
    if (!(await folder.columns(table)).includes(SEALED)) continue;
    for await (const { [SEALED]: sealed } of folder.rows(table, [SEALED]))
      if (sealed instanceof Uint8Array) yield sealed;
  }
}
