// Importing a module of this directory registers its class behaviours, which must happen before any instance is created.
import "./core";
import "./geometry";
import "./interface";
import "./media";
import "./network";
import "./players";
import "./services";
