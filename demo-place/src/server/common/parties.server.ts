// Runs on every server, so that a party is restored after any teleport.
import { Parties } from "@rbxts/showrunner";

Parties.start({ maxSize: 4, largestSize: 4, adoptRobloxParties: true });
