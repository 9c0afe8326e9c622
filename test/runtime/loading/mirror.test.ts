import { libraryFrom } from '../../support/runtime.js';
import { testMirroring } from './mirror-cases.js';

testMirroring((tables) => libraryFrom(tables, '2027-01-04'));
