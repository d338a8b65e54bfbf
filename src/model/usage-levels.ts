import { yellowThenRed } from "../config/colour-option.ts";

/** The default levels of a filesystem's share in use. */
export const USAGE_LEVELS = {
  usual: yellowThenRed(0.8, 0.9),
  /** Where what is left is plenty, whatever its share. */
  roomy: yellowThenRed(0.9, 0.98),
  /** Where what is left is too little, whatever its share. */
  cramped: yellowThenRed(0, 0.9),
};
