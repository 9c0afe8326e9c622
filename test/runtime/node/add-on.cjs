/** Preloaded into a command, to make the locking add-on behave as it does on the system that CARREL_TEST_ADD_ON names. */
/* eslint-disable @typescript-eslint/no-require-imports, no-undef */
const Module = require('node:module');

const failure = (code) => Object.assign(new Error(code), { code });
const standIns = {
  // src/apple.c takes no range.
  macos: (real) => ({
    tryLock(descriptor, offset = 0, length = 0) {
      if (offset !== 0 || length !== 0) throw failure('EINVAL');
      return real().tryLock(descriptor);
    },
  }),
  // src/win32.c reports a lock violation, which libuv calls EBUSY, and which index.js throws.
  windows: (real) => ({
    tryLock(...range) {
      if (!real().tryLock(...range)) throw failure('EBUSY');
      return true;
    },
  }),
  alpine() {
    throw failure('ADDON_NOT_FOUND');
  },
  linux: (real) => real(),
};

const load = Module._load;
Module._load = function (name, ...rest) {
  const real = () => load.call(this, name, ...rest);
  return name === 'fs-native-extensions' ? standIns[process.env.CARREL_TEST_ADD_ON](real) : real();
};
