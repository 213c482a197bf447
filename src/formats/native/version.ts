export const FORMAT = "petriloom";
export const VERSION = 1;
