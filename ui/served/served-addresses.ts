/** The addresses of the pages that only a server has. */
import type { RecordAddress } from '../../runtime/views/views.js';
import { addressOf } from '../shell/addresses.js';

export const servedSections = {
  signIn: 'sign-in',
  catalogue: 'catalogue',
  /** The desk, with just what the public may use. */
  services: 'services',
  managing: 'manage',
} as const;

export const servedAddresses = {
  signIn: addressOf([servedSections.signIn]),
  services: addressOf([servedSections.services]),
  catalogue: (query?: { q?: string; in?: string; page?: string }): string =>
    addressOf([servedSections.catalogue], query),
  entry: ({ file, keys }: RecordAddress): string => addressOf([servedSections.catalogue, file, ...keys]),
  managing: (...parts: string[]): string => addressOf([servedSections.managing, ...parts]),
};
