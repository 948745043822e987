import { toJson } from '../json';
import type { OutputRecord, RecordWriter } from './types';

export class JsonLinesWriter implements RecordWriter {
  private text = '';

  add(record: OutputRecord): void {
    this.text += `${toJson(record)}\n`;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }

  end(): Iterable<string> {
    return [];
  }
}
