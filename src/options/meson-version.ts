/** The version of Meson that kaon implements, and reports to build files and tools. */
export const MESON_VERSION = '1.12.0';
