/* global FileReader */
import axios from 'axios';
import * as FileSystem from 'expo-file-system/legacy';
import { File } from 'expo-file-system';
import { fetch as expoFetch } from 'expo/fetch';
import { attempt, ENDPOINT } from './register.js';

const uri = `${FileSystem.documentDirectory}video.mp4`;
const video = { uri, name: 'my video.mp4', type: 'video/quicktime' };

const post = (path, body, headers) =>
  attempt(
    async () => (await fetch(`https://api.example.com${path}`, { method: 'POST', body, headers })).status,
  );

function formWith(file) {
  const form = new FormData();
  form.append('album', 'holiday');
  form.append('video', file);
  return form;
}

export function xhr({ timeout = 0, abort = false }) {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    const seen = [];
    const progress = [];
    request.upload.onprogress = ({ loaded, total }) => {
      progress.push(loaded / total);
      if (abort) request.abort();
    };
    for (const type of ['load', 'error', 'timeout', 'abort'])
      request.addEventListener(type, () => seen.push(type));
    request.onloadend = () => resolve({ seen, progress, status: request.status, text: request.responseText });
    request.open('PUT', ENDPOINT);
    request.timeout = timeout;
    request.setRequestHeader('Content-Type', 'video/mp4');
    request.send({ uri });
  });
}

export async function get({ url = 'https://user:hunter2@api.example.com:8443/feed?page=2&token=hunter2' }) {
  const response = await fetch(url);
  return {
    status: response.status,
    url: response.url,
    mark: response.headers.get('x-mark'),
    body: await response.text(),
  };
}

export async function twice() {
  await fetch('https://api.example.com/login');
  await fetch('https://api.example.com/feed');
  await fetch('https://api.example.com/anonymous', { credentials: 'omit' });
  await fetch('https://other.example.com/elsewhere');
}

export async function bodies() {
  const blob = await (await fetch(uri)).blob();
  await FileSystem.copyAsync({ from: uri, to: `${uri}.copy` });
  const snapshot = await (await fetch(`${uri}.copy`)).blob();
  await FileSystem.deleteAsync(`${uri}.copy`);
  const base64 = await FileSystem.readAsStringAsync(uri, { encoding: 'base64' });
  return {
    form: await post('/form', formWith(video)),
    bareMultipart: await post('/bare', formWith(video), { 'Content-Type': 'multipart/form-data' }),
    jsonForm: await post('/json-form', formWith(video), { 'Content-Type': 'application/json' }),
    untypedPart: await post('/untyped-part', formWith({ uri, name: 'video.mp4' })),
    untypedBytes: await post('/untyped-bytes', new Uint8Array([1, 2, 3])),
    bytes: await post('/bytes', new Uint8Array([9, 1, 2, 3]).subarray(1), { 'Content-Type': 'image/png' }),
    blob: await post('/blob', blob),
    snapshot: await post('/snapshot', snapshot),
    slice: await post('/slice', new Blob(['é', blob.slice(10, 20)])),
    base64: await post('/base64', base64, { 'Content-Type': 'image/jpeg' }),
  };
}

export const missingPart = ({ path = `${uri}.gone` }) => post('/form', formWith({ ...video, uri: path }));

export async function readBlob() {
  const read = (method, blob) =>
    new Promise((resolve) => {
      const reader = new FileReader();
      reader.onloadend = () => resolve(reader.result);
      reader[method](blob);
    });
  const blob = new Blob(['né'], { type: 'text/plain' });
  return [
    await read('readAsText', blob),
    await read('readAsDataURL', blob),
    [...new Uint8Array(await read('readAsArrayBuffer', blob))],
  ];
}

export async function withAxios() {
  const progress = [];
  const { data } = await axios.post(ENDPOINT, formWith(video), {
    headers: { 'Content-Type': 'multipart/form-data' },
    onUploadProgress: (event) => progress.push(event.progress),
  });
  return { data, last: progress.at(-1) };
}

export async function withExpoFetch() {
  const send = (body) => attempt(async () => (await expoFetch(ENDPOINT, { method: 'POST', body })).json());
  return [await send(new File(uri)), await send(formWith(new File(uri))), await send(formWith(video))];
}

export function socket({ close = false }) {
  return new Promise((resolve) => {
    const live = new WebSocket('wss://api.example.com/live', null, { headers: { 'X-Mark': 'yes' } });
    live.onopen = () => {
      console.log('open');
      live.send('hello');
      live.send(new Uint8Array(7));
      live.send(new Blob(['abc']));
      if (close) live.close(4001, 'done');
    };
    live.onclose = ({ code }) => resolve(code);
  });
}
