import { stringify } from '../json';
import { inertLines } from '../terminal';
import type { OutputRecord, RecordWriter } from './types';

export class JsonLinesWriter implements RecordWriter {
  private text = '';

  add(record: OutputRecord): void {
    this.text += `${stringify(record)}\n`;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return inertLines(text);
  }

  end(): Iterable<string> {
    return [];
  }
}
