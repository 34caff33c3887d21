export { createPhone } from '../../../src/devices/virtual/create-phone.ts';
export { RealClock } from '../../../src/timeline/real-clock.ts';
export { Timeline } from '../../../src/timeline/timeline.ts';
