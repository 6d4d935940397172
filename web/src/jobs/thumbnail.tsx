import { ImageOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from 'react-aria-components';
import { Dialog } from '../ui/dialog.js';
import { BlobImage, type File, Files, useBytes } from '../ui/page/files.js';

/** A small screenshot that opens the whole. A run can have hundreds, so each is fetched once it is nearly in sight. */
export function Thumbnail({ file, label }: { file: File; label: string }): ReactNode {
  const [isSeen, setSeen] = useState(false);
  const [isOpen, setOpen] = useState(false);
  const { data, error } = useBytes(file, isSeen);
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
        aria-label={`Screenshot: ${label}`}
        onPress={() => setOpen(true)}
      >
        {data ? <BlobImage blob={data} alt="" /> : error && <ImageOff />}
      </Button>
      {isOpen && (
        <Dialog title={label} isWide onClose={() => setOpen(false)}>
          <Files files={[file]} />
        </Dialog>
      )}
    </>
  );
}
