import { expose } from "comlink";
import { Simulator } from "../../experiment/simulator.ts";
import { showSignOfLife } from "./life.ts";

expose(new Simulator());
showSignOfLife();
