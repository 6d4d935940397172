import { useQuery } from '@tanstack/react-query';
import { ImageOff } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { Button } from 'react-aria-components';
import { useGannet } from '../app/session.js';
import { Dialog } from '../ui/dialog.js';
import { explain } from '../ui/failures.js';

/** Long enough for the browser to have begun saving. */
const BLOB_KEPT_MS = 60_000;

export function save(url: string, name = ''): void {
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
}

export function saveBlob(blob: Blob, name: string): void {
  const url = URL.createObjectURL(blob);
  save(url, name);
  setTimeout(() => URL.revokeObjectURL(url), BLOB_KEPT_MS);
}

/** A run names each of its files by the route that serves it. */
export const seqOf = (path = ''): number => Number(/\/artifacts\/(\d+)$/.exec(path)?.[1]);

type Props = { jobId: string; seq: number; label: string; size?: 'large' };

/** A small copy that opens the whole. An `img` cannot send the key, so the bytes are fetched, once it is in sight. */
export function Screenshot({ jobId, seq, label, size }: Props): ReactNode {
  const { jobs } = useGannet();
  const [isSeen, setSeen] = useState(false);
  const [isOpen, setOpen] = useState(false);
  const { data, error } = useQuery({
    queryKey: ['artifact', jobId, seq],
    queryFn: ({ signal }) => jobs.artifact(jobId, seq, { signal }),
    enabled: isSeen,
    staleTime: 'static',
    gcTime: 0,
  });
  const url = useObjectUrl(data);
  const watch = (element: HTMLButtonElement | null): (() => void) => {
    const observer = new IntersectionObserver(
      (entries) => entries.some(({ isIntersecting }) => isIntersecting) && setSeen(true),
      { rootMargin: '600px' },
    );
    if (element && !isSeen) observer.observe(element);
    return () => observer.disconnect();
  };
  return (
    <>
      <Button
        ref={watch}
        className="thumbnail"
        data-size={size}
        aria-label={`Screenshot: ${label}`}
        onPress={() => setOpen(true)}
      >
        {url ? <img src={url} alt="" /> : error && <ImageOff />}
      </Button>
      {isOpen && (
        <Dialog title={label} isWide onClose={() => setOpen(false)}>
          {error ? (
            <p>{explain(error).message}</p>
          ) : (
            <img className="screenshot-whole" src={url} alt={label} />
          )}
        </Dialog>
      )}
    </>
  );
}

function useObjectUrl(blob: Blob | undefined): string | undefined {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (!blob) return;
    const made = URL.createObjectURL(blob);
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [blob]);
  return url;
}
