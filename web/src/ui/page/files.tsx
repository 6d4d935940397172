import { type UseQueryResult, useMutation, useQuery } from '@tanstack/react-query';
import type { GannetClient, RowResult } from 'gannet-scraper/client';
import { Download } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useGannet } from '../../app/session.js';
import { Button } from '../button.js';
import { ErrorNotice, Loaded } from '../states.js';

/** Its bytes are in `base64`, or the server has them at `path`. */
export type File = Pick<NonNullable<RowResult['artifacts']>[number], 'kind' | 'name' | 'path' | 'base64'>;

/** A blob's address is of this origin, so a site's bytes never get a type that a browser would run. */
const INERT_TYPE = 'application/octet-stream';

/** Screenshots are shown, and everything else can only be saved. */
export function Files({ files }: { files: File[] }): ReactNode {
  const keyed = files.map((file, key) => ({ file, key }));
  return keyed.map(({ file, key }) => (
    <figure key={key} className="stack">
      {file.kind === 'screenshot' && <StoredScreenshot file={file} />}
      <figcaption>
        <SaveButton file={file} />
      </figcaption>
    </figure>
  ));
}

export function Screenshot({ base64, alt }: { base64: string; alt: string }): ReactNode {
  const type = base64.startsWith('/9j/') ? 'jpeg' : 'png';
  return <img className="screenshot" src={`data:image/${type};base64,${base64}`} alt={alt} />;
}

export function useBytes(file: File, enabled: boolean): UseQueryResult<Blob> {
  const gannet = useGannet();
  return useQuery({
    queryKey: ['file', file.path],
    queryFn: () => bytesOf(gannet, file),
    enabled,
    staleTime: 'static',
  });
}

function StoredScreenshot({ file }: { file: File }): ReactNode {
  const query = useBytes(file, !file.base64);
  if (file.base64) return <Screenshot base64={file.base64} alt={`Screenshot ${file.name}`} />;
  return <Loaded query={query}>{(blob) => <BlobImage blob={blob} alt={`Screenshot ${file.name}`} />}</Loaded>;
}

export function BlobImage({ blob, alt }: { blob: Blob; alt: string }): ReactNode {
  const [src, setSrc] = useState<string>();
  useEffect(() => {
    const url = URL.createObjectURL(blob.slice(0, blob.size, 'image/png'));
    setSrc(url);
    return () => URL.revokeObjectURL(url);
  }, [blob]);
  return src && <img className="screenshot" src={src} alt={alt} />;
}

export function SaveButton({ file }: { file: File }): ReactNode {
  const gannet = useGannet();
  const save = useMutation({
    mutationFn: async () => {
      const href = URL.createObjectURL(await bytesOf(gannet, file));
      Object.assign(document.createElement('a'), { href, download: file.name }).click();
      URL.revokeObjectURL(href);
    },
  });
  return (
    <>
      <Button size="small" icon={Download} isPending={save.isPending} onPress={() => save.mutate()}>
        {file.name}
      </Button>
      <ErrorNotice error={save.error} />
    </>
  );
}

async function bytesOf(gannet: GannetClient, { path, base64 = '' }: File): Promise<Blob> {
  const bytes = path
    ? await (await gannet.transport.open('GET', path)).arrayBuffer()
    : Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return new Blob([bytes], { type: INERT_TYPE });
}
