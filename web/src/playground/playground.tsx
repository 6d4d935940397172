import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Form } from 'react-aria-components';
import { useGannet } from '../app/session.js';
import { CodeBlock } from '../ui/code.js';
import { TextField } from '../ui/fields.js';
import { ErrorNotice } from '../ui/states.js';
import { View } from '../ui/view.js';

export default function Playground(): ReactNode {
  const gannet = useGannet();
  const [url, setUrl] = useState('');
  const scrape = useMutation({ mutationFn: () => gannet.scrape(url) });
  return (
    <View title="Playground">
      <Form
        onSubmit={(event) => {
          event.preventDefault();
          scrape.mutate();
        }}
      >
        <TextField label="URL" value={url} onChange={setUrl} />
      </Form>
      <ErrorNotice error={scrape.error ?? scrape.data?.error} />
      {scrape.data?.markdown && <CodeBlock label="Markdown" text={scrape.data.markdown} />}
    </View>
  );
}
