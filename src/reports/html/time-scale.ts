export interface Period {
  from: number;
  to: number;
}

export interface TimeScale {
  /** Per cent of the chart's width. */
  position(at: number): number;
  /** The quiet periods that are drawn narrower than they were. */
  folds: Period[];
  /** Times to label, far enough apart to read. */
  ticks: number[];
}

const SHORTEST_FOLD_MS = 10_000;
const WIDEST_FOLD = 18;
const WIDTH_OF_ALL_FOLDS = 40;
const TICK_DISTANCE = 9;
const TICK_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800].map((seconds) => seconds * 1000),
  ...[1, 2, 3, 6, 12, 24].map((hours) => hours * 3_600_000),
];

const lengthOf = ({ from, to }: Period): number => to - from;
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * Linear, but for long periods without an event: in a day of waiting, the seconds that matter keep their room.
 * A period that holds one of the `troubles` stays visible however many others there are.
 */
export function timeScale(
  eventTimes: readonly number[],
  end: number,
  troubles: readonly number[] = [],
): TimeScale {
  const times = [...new Set([0, ...eventTimes, end])].sort((a, b) => a - b);
  const gaps = times.slice(1).map((to, index) => ({ from: times[index] ?? 0, to }));
  const threshold = foldThreshold(gaps.map(lengthOf), end);
  const folds = gaps.filter((gap) => lengthOf(gap) >= threshold);
  const weightOf = ({ from, to }: Period): number =>
    troubles.some((at) => from <= at && at < to) ? Math.max(1, folds.length / 2) : 1;
  const widthPerWeight = WIDTH_OF_ALL_FOLDS / sum(folds.map(weightOf));
  const foldWidth = (fold: Period): number => Math.min(WIDEST_FOLD, weightOf(fold) * widthPerWeight);
  const widthPerMs = (100 - sum(folds.map(foldWidth))) / (end - sum(folds.map(lengthOf)));

  let left = 0;
  const pieces = gaps.map((gap) => {
    const width = lengthOf(gap) >= threshold ? foldWidth(gap) : lengthOf(gap) * widthPerMs;
    left += width;
    return { ...gap, left: left - width, width };
  });
  const position = (at: number): number => {
    let [low, high] = [0, pieces.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((pieces[middle]?.to ?? 0) < at) low = middle + 1;
      else high = middle;
    }
    const piece = pieces[low];
    return piece ? Math.min(100, piece.left + (piece.width * (at - piece.from)) / lengthOf(piece)) : 0;
  };
  return { position, folds, ticks: ticksOf(folds, end, widthPerMs, position) };
}

/** The length from which gaps dwarf the shorter ones and fill most of the time. */
function foldThreshold(lengths: readonly number[], total: number): number {
  let [previous, shorter] = [0, 0];
  for (const length of lengths.toSorted((a, b) => a - b)) {
    const dwarfs = shorter > 0 && (length >= 8 * previous || length >= 2 * shorter);
    if (length >= SHORTEST_FOLD_MS && dwarfs && shorter < total / 2) return length;
    previous = length;
    shorter += length;
  }
  return Infinity;
}

function ticksOf(
  folds: readonly Period[],
  end: number,
  widthPerMs: number,
  position: (at: number) => number,
): number[] {
  const smallest = TICK_DISTANCE / widthPerMs;
  const step =
    TICK_STEPS.find((candidate) => candidate >= smallest) ?? Math.ceil(smallest / 86_400_000) * 86_400_000;
  const ticks: number[] = [];
  const offer = (at: number): void => {
    const last = ticks.at(-1);
    const hasRoom = last === undefined || position(at) - position(last) >= TICK_DISTANCE - 0.01;
    if (hasRoom && position(at) <= 100 - TICK_DISTANCE / 2) ticks.push(at);
  };
  [0, ...folds.map(({ to }) => to)].forEach((from, index) => {
    offer(from);
    for (let at = Math.ceil(from / step) * step; at <= (folds[index]?.from ?? end); at += step) offer(at);
  });
  return ticks;
}

/** `0:01.250`, `14:30` or `24:00:03`: exact enough to tell apart two moments late in a long scenario. */
export function formatTime(at: number, { alwaysMs = false } = {}): string {
  const ms = Math.round(at);
  const pad = (value: number, digits = 2): string => String(Math.floor(value)).padStart(digits, '0');
  const minutes = ms / 60_000;
  const front = minutes < 60 ? pad(minutes, 1) : `${pad(minutes / 60, 1)}:${pad(minutes % 60)}`;
  return `${front}:${pad((ms / 1000) % 60)}${alwaysMs || ms % 1000 ? `.${pad(ms % 1000, 3)}` : ''}`;
}
