import type { VNode } from 'preact';

const paths = {
  import: 'M8 10.5v-8M5 5.5l3-3 3 3M2.5 10.5v3h11v-3',
  download: 'M8 2.5v8M5 7.5l3 3 3-3M2.5 10.5v3h11v-3',
  share: 'M6 10l4-4M7 4.5l1.2-1.2a3.1 3.1 0 0 1 4.5 4.5L11.5 9M9 11.5l-1.2 1.2a3.1 3.1 0 0 1-4.5-4.5L4.5 7',
  reset: 'M2.8 9.5a5.4 5.4 0 1 0 .5-4.2M2.8 2.3v3.2H6',
  dark: 'M13.5 9.5a5.8 5.8 0 1 1-7-7 5 5 0 0 0 7 7z',
  light:
    'M8 5.3a2.7 2.7 0 1 0 0 5.4 2.7 2.7 0 0 0 0-5.4M8 1.3v1.2M8 13.5v1.2M1.3 8h1.2M13.5 8h1.2M3.3 3.3l.8.8M11.9 11.9l.8.8M3.3 12.7l.8-.8M11.9 4.1l.8-.8',
  close: 'M4 4l8 8M12 4l-8 8',
  books: 'M3 3v10M6.3 4.5V13M9.3 4.3l3.4 8.5',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.4 10.4l3.3 3.3',
  menu: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  home: 'M2.5 7.5L8 2.7l5.5 4.8M4 6.5v6.8h8V6.5',
  table: 'M2.5 3h11v10h-11zM2.5 6.5h11M6.3 6.5V13',
  report: 'M4 2h5.5L12 4.5V14H4zM6 7.5h4M6 10.5h4',
  history: 'M8 2.3a5.7 5.7 0 1 0 0 11.4A5.7 5.7 0 0 0 8 2.3M8 5v3.2l2.2 1.3',
  print: 'M4.5 6V2.5h7V6M4.5 11.5h-2V6h11v5.5h-2M4.5 9.5h7v4h-7z',
  edit: 'M2.8 13.2l.6-3 7.4-7.4 2.4 2.4-7.4 7.4zM9.3 4.3l2.4 2.4',
  add: 'M8 3v10M3 8h10',
  remove: 'M3 4.5h10M6.3 4.5v-2h3.4v2M4.3 4.5l.6 9h6.2l.6-9',
  undo: 'M5.5 3L2.7 5.8l2.8 2.8M3 5.8h6.5a3.6 3.6 0 0 1 0 7.2H6',
  filter: 'M2.5 3.5h11L9.4 8.4v4.3l-2.8-1.2V8.4z',
  done: 'M3 8.5l3.3 3.3L13 4.7',
  warning: 'M8 2.3l6.2 11H1.8zM8 6.5v3.2M8 11.5v.1',
  back: 'M10 3L5 8l5 5',
  next: 'M6 3l5 5-5 5',
  up: 'M8 13V3.5M4.3 7L8 3.3 11.7 7',
  down: 'M8 3v9.5M4.3 9L8 12.7 11.7 9',
  person: 'M8 2.5a2.6 2.6 0 1 0 0 5.2 2.6 2.6 0 0 0 0-5.2M2.8 13.7c.4-2.5 2.5-3.9 5.2-3.9s4.8 1.4 5.2 3.9',
  sound: 'M2.5 6.2h2.3L8 3.3v9.4L4.8 9.8H2.5zM10.5 6a2.8 2.8 0 0 1 0 4M12.3 4.2a5.3 5.3 0 0 1 0 7.6',
  mute: 'M2.5 6.2h2.3L8 3.3v9.4L4.8 9.8H2.5zM10.5 6.3l3.4 3.4M13.9 6.3l-3.4 3.4',
  settings: 'M2.5 5h6M11.5 5h2M2.5 11h2M7.5 11h6M10 3.5v3M6 9.5v3',
  help: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M6.3 6.4A1.7 1.7 0 1 1 8 8.2v1M8 11.3v.1',
};

export type IconName = keyof typeof paths;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  );
}
