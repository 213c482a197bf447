import { createLucideIcon } from "lucide-react";

const circle = { cx: "12", cy: "12", r: "8", key: "circle" };
const box = { x: "8", y: "3", width: "8", height: "18", key: "box" };

export const PlaceIcon = createLucideIcon("place", [["circle", circle]]);
export const QueueingIcon = createLucideIcon("queueing", [
  ["circle", circle],
  ["path", { d: "M12 4v16", key: "divide" }],
]);
export const ImmediateIcon = createLucideIcon("immediate", [
  ["rect", { ...box, x: "11", width: "2", fill: "currentColor" }],
]);
export const ExponentialIcon = createLucideIcon("exponential", [["rect", box]]);
export const DeterministicIcon = createLucideIcon("deterministic", [
  ["rect", { ...box, fill: "currentColor" }],
]);
export const ThreePhaseIcon = createLucideIcon("three-phase", [
  ["rect", { ...box, x: "6", width: "12" }],
  ["path", { d: "M10 3v18M14 3v18", key: "stripes" }],
]);
export const InhibitorIcon = createLucideIcon("inhibitor", [
  ["path", { d: "M5 19 14.5 9.5", key: "line" }],
  ["circle", { cx: "17", cy: "7", r: "3", key: "end" }],
]);
