import { create } from "zustand";
import { readPreference, writePreference } from "./preferences.ts";

export type Theme = "light" | "dark";

const system = matchMedia("(prefers-color-scheme: dark)");

function systemTheme(): Theme {
  return system.matches ? "dark" : "light";
}

/** When this changes, the CSS variables hold the new theme's colours already. */
export const useTheme = create<{ readonly theme: Theme }>(() => ({ theme: systemTheme() }));

function show(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState({ theme });
}

function showPreferred(): void {
  const chosen = readPreference("theme");
  show(chosen === "light" || chosen === "dark" ? chosen : systemTheme());
}

/** Switching back to the system's theme follows the system again. */
export function toggleTheme(): void {
  const theme = useTheme.getState().theme === "dark" ? "light" : "dark";
  writePreference("theme", theme === systemTheme() ? "system" : theme);
  show(theme);
}

/** The current value of a variable of theme.css, such as `--accent`. */
export function themeColour(variable: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(variable).trim();
}

system.addEventListener("change", showPreferred);
showPreferred();
