/** Loaded with the first PDF. The command also has a font for all other scripts, which is too large to bring here. */
import fallback from 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf';
import bold from 'dejavu-fonts-ttf/ttf/DejaVuSansMono-Bold.ttf';
import regular from 'dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf';
import type { Fonts } from '../../runtime/printing/formats/fonts.js';

export const fonts: Fonts = {
  regular: { name: 'DejaVuSansMono.ttf', read: () => regular },
  bold: { name: 'DejaVuSansMono-Bold.ttf', read: () => bold },
  fallbacks: [{ name: 'DejaVuSans.ttf', read: () => fallback }],
};
