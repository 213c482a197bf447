/** The pages of docs/, which the build turns into pages of the site. */
export const MANUAL: readonly { readonly page: string; readonly title: string }[] = [
  { page: "tutorial", title: "Tutorial" },
  { page: "drawing", title: "Drawing and subnets" },
  { page: "properties", title: "Properties" },
  { page: "semantics", title: "Net semantics" },
  { page: "token-game", title: "The token game" },
  { page: "experiments", title: "Experiments" },
  { page: "notes", title: "Notes on results" },
  { page: "probes", title: "Probes" },
  { page: "parallel", title: "Parallel runs" },
  { page: "analysis", title: "Analysis" },
  { page: "formats", title: "Formats and limits" },
  { page: "saving", title: "Saving" },
  { page: "command-line", title: "Command line and API" },
  { page: "hosting", title: "Hosting and browsers" },
  { page: "performance", title: "Performance" },
  { page: "architecture", title: "Architecture" },
];
