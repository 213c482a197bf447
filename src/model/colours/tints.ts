/** Okabe and Ito's. They are saved in the model, so they must do in both themes. */
export const TINTS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#b3a400"];
