// Importing a module of this directory registers the behaviour of its service.
import "./accounts";
import "./data-store";
import "./memory-queue";
import "./memory-store";
import "./messaging";
import "./deprecated-teleports";
import "./profiles";
import "./social";
import "./teleports";
import "./text-filter";
import "./parties";
import "./insert-service";
import "./marketplace";
import "./catalog";
import "./chat";
import "./asset-service";
