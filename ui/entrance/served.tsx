/** The page of `carrel serve`: the desk on real data, with no editor and no compiler. */
import { createHashHistory } from '@tanstack/history';
import { render } from 'preact';
import { Router } from '../shell/router.js';
import { Gate } from '../signing-in/gate.js';
import { Entrance } from './entrance.js';

render(
  <Router history={createHashHistory()}>
    <Gate>
      <Entrance />
    </Gate>
  </Router>,
  document.getElementById('page') as HTMLElement,
);
