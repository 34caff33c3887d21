import { cli, folderWith, timedNode } from '../measure.js';

const scenario = (size) => `name: upload
files: { video.mp4: ${size} }
steps:
  - launchApp: { params: { behavior: none, uploadOnLaunch: true } }
  - assertUpload: { file: video.mp4, within: 1m }
`;

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

async function upload(size) {
  const cwd = folderWith({ 'upload.yaml': scenario(size) });
  const args = ['--import', REPORT_PEAK, cli, 'run', 'upload.yaml', '--device', 'virtual-android'];
  const { ms, stderr } = await timedNode(args, { cwd });
  const peak = (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6;
  return { peak, text: `${peak.toFixed(0)} MB, in ${(ms / 1000).toFixed(1)} s` };
}

export default async function virtualUpload() {
  const [small, large] = [await upload('100MB'), await upload('1GB')];
  return [
    {
      name: 'Peak memory of a 1 GB upload from the virtual device',
      measured: large.text,
      baseline: `100 MB: ${small.text}`,
      target: 'under 150 MB',
      met: large.peak < 150,
    },
  ];
}
