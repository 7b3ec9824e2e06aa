export { createDownloader, type Download, type Downloader, type DownloadRequest } from './download';
export {
  addFile,
  findFile,
  memoFolder,
  memoJson,
  openStore,
  readJson,
  readRecord,
  recordPath,
  writeRecord,
  type Store,
  type StoredFile,
} from './store';
export { basicAuthorization } from './http';
