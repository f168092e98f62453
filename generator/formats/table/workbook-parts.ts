import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import sax from 'sax';
import { Refusal } from '../../errors.js';

/** An element's start or end, or the text between. Names have no prefix. */
export interface XmlEvent {
  open?: string;
  close?: string;
  text?: string;
  attributes?: Record<string, string>;
}

/** Deflate gives at most about 1000 bytes for one, so a slice unpacks to 4 MB. */
const SLICE_BYTES = 4096;

const local = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The XML files in a workbook's zip archive, each unpacked only as far as it is read. */
export class WorkbookParts {
  readonly names: string[] = [];

  constructor(
    private readonly bytes: Uint8Array,
    private readonly source: string,
  ) {
    this.orRefuse(() => unzipSync(bytes, { filter: ({ name }) => this.names.push(name) < 0 }));
  }

  private orRefuse(step: () => unknown): void {
    try {
      step();
    } catch (error) {
      const cause = (error as Error).message.split('\n')[0].replace(/[^ -~]|\.$/g, '');
      throw new Refusal(`${this.source} is a damaged workbook: ${cause}. Save it again.`);
    }
  }

  /** Refused past `mostBytes` of XML. */
  *events(name: string, mostBytes: number): Generator<XmlEvent> {
    const events: XmlEvent[] = [];
    const [xml, decoder] = [sax.parser(true), new TextDecoder()];
    let [ended, size] = [false, 0];
    xml.onopentag = (tag): void => {
      const attributes = Object.entries(tag.attributes as Record<string, string>).map(([key, value]) => [
        local(key),
        value,
      ]);
      events.push({
        open: local(tag.name),
        attributes: Object.fromEntries(attributes) as Record<string, string>,
      });
    };
    xml.onclosetag = (tag): void => void events.push({ close: local(tag) });
    xml.ontext = xml.oncdata = (text): void => void events.push({ text });
    xml.onerror = (error): never => {
      throw error;
    };
    const archive = new Unzip((entry) => {
      if (entry.name !== name) return;
      entry.ondata = (error, data, final): void => {
        if (error) throw error;
        size += data.length;
        xml.write(decoder.decode(data, { stream: !final }));
        if (final) xml.close();
        ended = final;
      };
      entry.start();
    });
    archive.register(UnzipInflate);
    for (let at = 0; !ended; at += SLICE_BYTES) {
      this.orRefuse(() => {
        if (at >= this.bytes.length) throw new Error(`${name} is missing or cut short`);
        archive.push(this.bytes.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= this.bytes.length);
      });
      if (size > mostBytes)
        throw new Refusal(
          `${this.source} unpacks to more than ${mostBytes / 2 ** 20} MiB. Save the sheet as CSV.`,
        );
      yield* events.splice(0);
    }
  }
}
